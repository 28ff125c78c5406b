import type {
  BalanceChange,
  SuiEvent,
  SuiObjectChange,
  SuiTransactionBlockResponse,
  TransactionBlockData,
  TransactionEffects,
} from '@mysten/sui/jsonRpc';
import type { VNode } from 'preact';
import { formatAmount, readMetadata } from '../coins.js';
import { rpc } from '../connection.js';
import { formatInteger, formatMoment, formatSui } from '../format.js';
import { CallsPanel } from '../parts/call-tree.js';
import { Commands } from '../parts/commands.js';
import {
  Badge,
  Columns,
  Facts,
  Heading,
  List,
  missingView,
  Note,
  Panel,
  Row,
  type Tone,
  type View,
} from '../parts/layout.js';
import { IdLink, Owner, TypeLink } from '../parts/links.js';
import { SUMMARY_OPTIONS, titleOf } from '../parts/transaction-list.js';
import { Fields, Value } from '../parts/value.js';
import { hrefWith, type Route } from '../route.js';
import { readTrace } from '../trace.js';
import { FailurePanel } from './failure.js';

const EVERY_PART = {
  ...SUMMARY_OPTIONS,
  showEvents: true,
  showObjectChanges: true,
  showBalanceChanges: true,
};
/** A trace runs the transaction again whenever the view loads, so a costly one waits to be asked for. */
const MAX_UNITS_TRACED_UNASKED = 5000n;
const CHANGE_TONES: Readonly<Record<string, Tone>> = {
  created: 'good',
  published: 'good',
  mutated: 'info',
  deleted: 'bad',
};

function objectChangeRow(change: SuiObjectChange): VNode {
  const isPackage = change.type === 'published';
  const id = isPackage ? change.packageId : change.objectId;
  const detail = (
    <>
      <IdLink kind={isPackage ? 'package' : 'object'} id={id} />
      <span>version {change.version}</span>
      {'owner' in change && (
        <span>
          owner: <Owner owner={change.owner} />
        </span>
      )}
    </>
  );
  return (
    <Row key={id} detail={detail} end={<Badge tone={CHANGE_TONES[change.type]}>{change.type}</Badge>}>
      {isPackage ? (
        <span class="clipped">Package of {change.modules.join(', ')}</span>
      ) : (
        <TypeLink type={change.objectType} />
      )}
    </Row>
  );
}

/** `objectChanges` leaves these out. */
function unwrappedRows({ unwrapped = [], unwrappedThenDeleted = [] }: TransactionEffects): VNode[] {
  const row = (id: string, what: string): VNode => (
    <Row key={id} end={<Badge>{what}</Badge>}>
      <IdLink kind="object" id={id} />
    </Row>
  );
  return [
    ...unwrapped.map(({ reference }) => row(reference.objectId, 'unwrapped')),
    ...unwrappedThenDeleted.map(({ objectId }) => row(objectId, 'unwrapped and deleted')),
  ];
}

async function balanceRows(changes: readonly BalanceChange[]): Promise<VNode[]> {
  const types = [...new Set(changes.map(({ coinType }) => coinType))];
  const metadata = await Promise.all(types.map(readMetadata));
  return changes.map(({ owner, coinType, amount }) => {
    const text = formatAmount(amount, metadata[types.indexOf(coinType)]);
    const end = amount.startsWith('-') ? (
      <bdi class="amount">{text}</bdi>
    ) : (
      <bdi class="amount gain">+{text}</bdi>
    );
    return (
      <Row key={JSON.stringify([owner, coinType])} detail={<TypeLink type={coinType} />} end={end}>
        <Owner owner={owner} />
      </Row>
    );
  });
}

function eventItem({ id, type, parsedJson }: SuiEvent): VNode {
  return (
    <li key={id.eventSeq} class="card">
      <TypeLink type={type} />
      <Value value={parsedJson} />
    </li>
  );
}

function Gas({ data, effects }: { data: TransactionBlockData; effects: TransactionEffects }): VNode {
  const { computationCost, storageCost, storageRebate } = effects.gasUsed;
  const { owner, price, budget } = data.gasData;
  return (
    <Panel title="Gas">
      <Facts
        of={{
          Computation: formatSui(computationCost),
          Storage: formatSui(storageCost),
          Rebate: formatSui(-BigInt(storageRebate)),
          Total: <b>{formatSui(BigInt(computationCost) + BigInt(storageCost) - BigInt(storageRebate))}</b>,
          Budget: formatSui(budget),
          Price: `${formatInteger(price)} MIST`,
          Sponsor: owner !== data.sender && <IdLink kind="address" id={owner} />,
        }}
      />
    </Panel>
  );
}

export async function transactionView(route: Route): Promise<View> {
  const { subject } = route;
  const response = await rpc.find<SuiTransactionBlockResponse>(
    'sui_getTransactionBlock',
    subject,
    EVERY_PART,
  );
  if (!response?.transaction || !response.effects) return missingView('transaction', subject);
  const {
    digest,
    transaction: { data },
    effects,
    events,
    objectChanges,
    checkpoint,
    timestampMs,
  } = response;
  const { error } = effects.status;
  const kind = data.transaction;
  const isProgram = kind.kind === 'ProgrammableTransaction';
  const isCheap =
    BigInt(effects.gasUsed.computationCost) <= MAX_UNITS_TRACED_UNASKED * BigInt(data.gasData.price);
  const [trace, balances] = await Promise.all([
    error || (isProgram && (isCheap || route.options.calls)) ? readTrace(digest) : undefined,
    balanceRows(response.balanceChanges ?? []),
  ]);
  const traced = typeof trace === 'object' ? trace : undefined;
  const { title } = titleOf(response);

  const main = (
    <>
      {error && trace && <FailurePanel error={error} trace={trace} />}
      {'inputs' in kind ? (
        <Panel title="Commands">
          <Commands commands={kind.transactions} inputs={kind.inputs} failed={traced?.failure?.command} />
        </Panel>
      ) : (
        <Panel title={title}>
          <Fields fields={kind} />
        </Panel>
      )}
      {traced && <CallsPanel trace={traced} />}
      {isProgram && !traced && !error && (
        <Panel title="Calls">
          <Note>
            {typeof trace === 'string' ? (
              `They could not be read: ${trace}`
            ) : (
              <a href={hrefWith(route, { calls: 'shown' })}>Run it again to show its calls</a>
            )}
          </Note>
        </Panel>
      )}
      <Panel title="Events">
        <List empty="It emitted no events.">{(events ?? []).map(eventItem)}</List>
      </Panel>
      <Panel title="Object changes">
        <List empty="No object changed.">
          {[...(objectChanges ?? []).map(objectChangeRow), ...unwrappedRows(effects)]}
        </List>
      </Panel>
    </>
  );
  const side = (
    <>
      <Panel title="Summary">
        <Facts
          of={{
            Sender: <IdLink kind="address" id={data.sender} />,
            Time: timestampMs && formatMoment(timestampMs),
            Epoch: effects.executedEpoch,
            Checkpoint: checkpoint ? <IdLink kind="checkpoint" id={checkpoint} /> : 'Not in one yet',
          }}
        />
      </Panel>
      <Panel title="Balance changes">
        <List empty="No balance changed.">{balances}</List>
      </Panel>
      <Gas data={data} effects={effects} />
    </>
  );
  const body = (
    <>
      <Heading title="Transaction" id={digest}>
        <Badge tone={error ? 'bad' : 'good'}>{error ? 'Failed' : 'Succeeded'}</Badge>
      </Heading>
      <Columns main={main} side={side} />
    </>
  );
  return { title, body };
}
