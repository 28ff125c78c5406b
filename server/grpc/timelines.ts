import type { Range } from '../../src/ledger/filters.js';
import { PrunedError } from '../../src/ledger/pruned-error.js';
import type { LedgerReader } from '../../src/ledger/reader.js';
import type { EventRecord, TransactionRecord } from '../../src/ledger/records.js';
import { transactionsBefore } from '../../src/queries/history.js';
import { asBuffer } from '../../src/types/bytes.js';
import type { Checkpoint } from '../../src/types/checkpoint.js';
import { Proto } from '../proto/messages.js';
import { ReadMask } from '../proto/read-mask.js';
import { invalidField } from '../proto/status.js';
import { readEventFilter, readTransactionFilter } from './filters.js';
import { checkpointProto, readCheckpointMask } from './render/checkpoint.js';
import { listedEventProto } from './render/events.js';
import { readTransactionMask, recordProto } from './render/executed.js';

// The List and Subscribe calls walk the same three sequences, and share their cursors.

const CURSOR_TAGS = { checkpoint: 1, transaction: 2, event: 3 } as const;
const POSITION_BYTES = 6;
const CURSOR_BYTES = 2 + POSITION_BYTES;

export interface Entry<Payload> {
  readonly position: number;
  readonly checkpoint: Checkpoint;
  render(): Payload;
}

/** What one request wants of a sequence. Only what is in a checkpoint is part of it. */
export interface Timeline<Payload> {
  readonly name: keyof typeof CURSOR_TAGS;
  /** The position at which a checkpoint begins. It may be the one that is not sealed yet. */
  startOf(checkpoint: number): number;
  scan(range: Range): Iterable<Entry<Payload>>;
}

/** A cursor lies on an item, or between two. */
export interface Cursor {
  readonly position: number;
  readonly isOnItem: boolean;
}

export function encodeCursor({ name }: Timeline<unknown>, { position, isOnItem }: Cursor): Uint8Array {
  const bytes = Buffer.alloc(CURSOR_BYTES);
  bytes.set([CURSOR_TAGS[name], Number(isOnItem)]);
  bytes.writeUIntBE(position, 2, POSITION_BYTES);
  return bytes;
}

export function readCursor(
  { name }: Timeline<unknown>,
  field: string,
  bytes: Uint8Array | undefined,
): Cursor | undefined {
  if (bytes === undefined) return undefined;
  if (bytes.length !== CURSOR_BYTES || bytes[0] !== CURSOR_TAGS[name] || (bytes[1] ?? 0) > 1)
    throw invalidField(field, `invalid cursor: it is not from a list of ${name}s`);
  return { position: asBuffer(bytes).readUIntBE(2, POSITION_BYTES), isOnItem: bytes[1] === 1 };
}

/** The number of the checkpoint that holds a position, or of the next to be sealed. */
export function checkpointAt(ledger: LedgerReader, timeline: Timeline<unknown>, position: number): number {
  return ledger.checkpoints.firstWhere(
    ({ sequenceNumber }) => timeline.startOf(sequenceNumber + 1) > position,
  );
}

function* entriesOf<Item extends { sequence: number }, Payload>(
  items: Iterable<Item>,
  checkpointOf: (item: Item) => Checkpoint | undefined,
  render: (item: Item) => Payload,
): Generator<Entry<Payload>> {
  for (const item of items) {
    const checkpoint = checkpointOf(item);
    if (checkpoint) yield { position: item.sequence, checkpoint, render: () => render(item) };
  }
}

export function transactionTimeline(
  ledger: LedgerReader,
  request: Proto.SubscribeTransactionsRequest,
): Timeline<{ transaction: Proto.ExecutedTransaction }> {
  const mask = readTransactionMask(request.readMask);
  const filter = readTransactionFilter(request.filter);
  return {
    name: 'transaction',
    startOf: (checkpoint) => transactionsBefore(ledger, checkpoint),
    scan: (range) =>
      entriesOf(
        ledger.scanTransactions(filter, range),
        (record: TransactionRecord) => ledger.checkpointOf(record),
        (record) => ({ transaction: recordProto(ledger, record, mask) }),
      ),
  };
}

export function eventTimeline(
  ledger: LedgerReader,
  request: Proto.SubscribeEventsRequest,
): Timeline<{ event: Proto.Event }> {
  const mask = ReadMask.read(Proto.Event, request.readMask, ['event_type']);
  const filter = readEventFilter(request.filter);
  return {
    name: 'event',
    startOf: (checkpoint) => ledger.firstEventFrom(transactionsBefore(ledger, checkpoint)),
    scan: (range) =>
      entriesOf(
        ledger.scanEvents(filter, range),
        ({ record }: EventRecord) => ledger.checkpointOf(record),
        (event) => ({ event: listedEventProto(ledger, event, mask) }),
      ),
  };
}

export function checkpointTimeline(
  ledger: LedgerReader,
  request: Proto.SubscribeCheckpointsRequest,
): Timeline<{ checkpoint: Proto.Checkpoint }> {
  const mask = readCheckpointMask(request.readMask);
  const filter = request.filter && readTransactionFilter(request.filter);

  function* matching(range: Range): Generator<Checkpoint> {
    if (!filter) return yield* ledger.scanCheckpoints(range);
    const { from = ledger.checkpoints.first, to = ledger.checkpoints.length, descending } = range;
    const transactions = {
      from: transactionsBefore(ledger, from),
      to: transactionsBefore(ledger, to),
      descending,
    };
    let previous: Checkpoint | undefined;
    for (const record of ledger.scanTransactions(filter, transactions)) {
      const checkpoint = ledger.checkpointOf(record);
      if (checkpoint && checkpoint !== previous) yield checkpoint;
      previous = checkpoint;
    }
  }

  return {
    name: 'checkpoint',
    startOf: (checkpoint) => checkpoint,
    *scan(range) {
      for (const checkpoint of matching(range)) {
        const render = (): { checkpoint: Proto.Checkpoint } => ({
          checkpoint: checkpointProto(ledger, checkpoint, mask),
        });
        yield { position: checkpoint.sequenceNumber, checkpoint, render };
      }
    },
  };
}

/** False once a revert has taken the checkpoint away. Throws if pruning has, since going on would leave a gap. */
export function isOnChain(ledger: LedgerReader, checkpoint: Checkpoint): boolean {
  const { checkpoints } = ledger;
  const { sequenceNumber, digest } = checkpoint;
  if (sequenceNumber < checkpoints.first)
    throw new PrunedError(`Checkpoint ${sequenceNumber}`, checkpoints.first);
  return checkpoints.get(sequenceNumber)?.digest === digest;
}
