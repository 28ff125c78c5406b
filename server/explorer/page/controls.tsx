// The buttons that steer the chain.
import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Status } from './chain-head.js';
import { messageOf, rpc } from './connection.js';
import { formatInteger, formatMoment, formatSui, longId, parseSui } from './format.js';
import { IdLink } from './parts/links.js';

const SNAPSHOTS_KEY = 'snapshots';
const UNITS_MS = { milliseconds: 1n, seconds: 1000n, minutes: 60_000n, hours: 3_600_000n, days: 86_400_000n };

interface Snapshot {
  readonly id: string;
  readonly label: string;
}

type FieldReader = (name: string) => string;

interface FormDialogProps {
  readonly title: string;
  readonly action: string;
  readonly children: ComponentChildren;
  readonly onSubmit: (field: FieldReader) => Promise<void>;
  readonly onClose: () => void;
}

/** Stays open, with what was typed, when the node refuses. */
function FormDialog({ title, action, children, onSubmit, onClose }: FormDialogProps): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const [error, setError] = useState('');
  const isSending = useRef(false);
  useLayoutEffect(() => dialog.current?.showModal(), []);

  async function submit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    if (isSending.current) return;
    isSending.current = true;
    const form = new FormData(event.target as HTMLFormElement);
    try {
      await onSubmit((name) => String(form.get(name)).trim());
      dialog.current?.close();
    } catch (cause) {
      setError(messageOf(cause));
    }
    isSending.current = false;
  }

  return (
    <dialog ref={dialog} aria-label={title} onClose={onClose}>
      <form onSubmit={submit} autocomplete="off">
        <h2>{title}</h2>
        {children}
        {error && (
          <p class="form-error" role="alert">
            {error}
          </p>
        )}
        <footer>
          <button type="button" onClick={() => dialog.current?.close()}>
            Cancel
          </button>
          <button type="submit" class="primary">
            {action}
          </button>
        </footer>
      </form>
    </dialog>
  );
}

/** No method lists snapshots, so the tab remembers those that it took. */
function useSnapshots(): [readonly Snapshot[], (snapshot: Snapshot) => void] {
  const [snapshots, setSnapshots] = useState<readonly Snapshot[]>(() =>
    JSON.parse(sessionStorage.getItem(SNAPSHOTS_KEY) ?? '[]'),
  );
  function remember(snapshot: Snapshot): void {
    sessionStorage.setItem(SNAPSHOTS_KEY, JSON.stringify([snapshot, ...snapshots]));
    setSnapshots([snapshot, ...snapshots]);
  }
  return [snapshots, remember];
}

function SnapshotChoice({ snapshots }: { snapshots: readonly Snapshot[] }): VNode {
  const [id, setId] = useState(snapshots[0]?.id ?? '');
  return (
    <>
      {snapshots.length === 0 && (
        <p class="faint">This tab has taken no snapshot. An ID from mock_snapshot works too.</p>
      )}
      {snapshots.map((snapshot) => (
        <label key={snapshot.id} class="choice">
          <input type="radio" name="taken" checked={snapshot.id === id} onChange={() => setId(snapshot.id)} />
          {snapshot.label}
        </label>
      ))}
      <label>
        Snapshot ID
        <input
          name="id"
          class="code"
          required
          value={id}
          onInput={(event) => setId(event.currentTarget.value)}
        />
      </label>
    </>
  );
}

export function Controls({ address, isLive }: { address: string; isLive: boolean }): VNode {
  const [open, setOpen] = useState<'faucet' | 'clock' | 'revert'>();
  const [outcome, setOutcome] = useState<{ text: ComponentChildren; hasFailed?: boolean }>();
  const [snapshots, remember] = useSnapshots();
  const close = (): void => setOpen(undefined);
  const report = (text: ComponentChildren): void => setOutcome({ text });
  const reportFailure = (error: unknown): void => setOutcome({ text: messageOf(error), hasFailed: true });

  async function fund(field: FieldReader): Promise<void> {
    const [recipient, mist] = [longId(field('address')), parseSui(field('amount'))];
    await rpc.call('mock_fund', recipient, String(mist));
    report(
      <>
        Sent {formatSui(mist)} to <IdLink kind="address" id={recipient} />
      </>,
    );
  }

  async function advanceEpoch(): Promise<void> {
    report(`Epoch ${formatInteger((await rpc.call<Status>('mock_advanceEpoch')).epoch)} has begun`);
  }

  async function advanceClock(field: FieldReader): Promise<void> {
    if (!/^\d+$/.test(field('duration'))) throw new Error('The duration must be a whole number');
    const milliseconds = BigInt(field('duration')) * UNITS_MS[field('unit') as keyof typeof UNITS_MS];
    const { timestampMs } = await rpc.call<Status>('mock_advanceClock', String(milliseconds));
    report(`The Clock reads ${formatMoment(timestampMs)}`);
  }

  async function takeSnapshot(): Promise<void> {
    const [id, status] = await Promise.all([
      rpc.call<string>('mock_snapshot'),
      rpc.call<Status>('mock_status'),
    ]);
    const place = `checkpoint ${formatInteger(status.checkpoint)}`;
    remember({ id, label: `Epoch ${status.epoch}, ${place}` });
    report(`Took snapshot ${id} at ${place}`);
  }

  async function revert(field: FieldReader): Promise<void> {
    const { checkpoint } = await rpc.call<Status>('mock_revert', field('id'));
    report(`Reverted to checkpoint ${formatInteger(checkpoint)}`);
  }

  const button = (label: string, onClick: () => unknown): VNode => (
    <button type="button" disabled={!isLive} onClick={onClick}>
      {label}
    </button>
  );
  return (
    <section class="controls" aria-label="Controls">
      {button('Faucet', () => setOpen('faucet'))}
      {button('Advance epoch', () => advanceEpoch().catch(reportFailure))}
      {button('Advance clock', () => setOpen('clock'))}
      {button('Snapshot', () => takeSnapshot().catch(reportFailure))}
      {button('Revert', () => setOpen('revert'))}
      <output class={outcome?.hasFailed ? 'form-error' : ''}>{outcome?.text}</output>

      {open === 'faucet' && (
        <FormDialog title="Faucet" action="Send" onSubmit={fund} onClose={close}>
          <label>
            Address
            <input
              name="address"
              class="code"
              required
              placeholder="0x…"
              spellcheck={false}
              defaultValue={address}
            />
          </label>
          <label>
            Amount in SUI
            <input name="amount" required inputMode="decimal" defaultValue="1000" />
          </label>
        </FormDialog>
      )}
      {open === 'clock' && (
        <FormDialog title="Advance clock" action="Advance" onSubmit={advanceClock} onClose={close}>
          <label>
            Duration
            <input name="duration" required inputMode="numeric" defaultValue="1" />
          </label>
          <label>
            Unit
            <select name="unit">
              {Object.keys(UNITS_MS).map((unit) => (
                <option key={unit} selected={unit === 'hours'}>
                  {unit}
                </option>
              ))}
            </select>
          </label>
        </FormDialog>
      )}
      {open === 'revert' && (
        <FormDialog title="Revert to a snapshot" action="Revert" onSubmit={revert} onClose={close}>
          <SnapshotChoice snapshots={snapshots} />
        </FormDialog>
      )}
    </section>
  );
}
