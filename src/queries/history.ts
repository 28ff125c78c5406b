import type { Range } from '../ledger/filters.js';
import { PrunedError } from '../ledger/pruned-error.js';
import type { LedgerReader } from '../ledger/reader.js';
import type { TransactionRecord } from '../ledger/records.js';
import type { Checkpoint } from '../types/checkpoint.js';
import type { Digest } from '../types/digest.js';
import { BeforeForkError } from '../types/upstream-error.js';
import { QueryError } from './query-error.js';

/** What is left of `range` past the item at `cursor`, in the range's direction. */
export function pastCursor(range: Range, cursor: number | undefined): Range {
  if (cursor === undefined) return range;
  return range.descending
    ? { ...range, to: Math.min(range.to ?? cursor, cursor) }
    : { ...range, from: Math.max(range.from ?? 0, cursor + 1) };
}

export function requireTransaction(ledger: LedgerReader, digest: Digest): TransactionRecord {
  const record = ledger.getTransaction(digest);
  if (record) return record;
  throw new QueryError(
    'notFound',
    `Could not find the referenced transaction [TransactionDigest(${digest})].`,
  );
}

/** The genesis checkpoint outlasts pruning. */
export function checkpointNumbered(ledger: LedgerReader, sequenceNumber: number): Checkpoint | undefined {
  return (
    ledger.checkpoints.get(sequenceNumber) ??
    (sequenceNumber === 0 ? ledger.getCheckpointByDigest(ledger.chain) : undefined)
  );
}

/** How many transactions come before a checkpoint, which may be the one that is not sealed yet. */
export function transactionsBefore(ledger: LedgerReader, checkpoint: number): number {
  const { checkpoints, transactions, epochEnds } = ledger;
  if (checkpoint <= 0) return 0;
  if (checkpoint === checkpoints.first) return transactions.first;
  const previous = checkpoints.get(checkpoint - 1) ?? epochEnds.get(epochEnds.first);
  if (previous?.sequenceNumber === checkpoint - 1) return previous.networkTotalTransactions;
  if (checkpoint > checkpoints.length) return transactions.length;
  throw new PrunedError(`Checkpoint ${checkpoint}`, checkpoints.first);
}

/** The events of the transactions in a range. */
export function eventRangeOf(
  ledger: LedgerReader,
  { from = 0, to = ledger.transactions.length }: Range,
): Range {
  return { from: ledger.firstEventFrom(from), to: ledger.firstEventFrom(to) };
}

/** The events from `startMs` up to, but not including, `endMs`. */
export function eventRangeBetween(ledger: LedgerReader, startMs: number, endMs: number): Range {
  const forked = ledger.fork?.checkpoint;
  if (forked && startMs <= forked.timestampMs)
    throw new BeforeForkError(
      'This list of events',
      forked.sequenceNumber,
      `Start after the time ${forked.timestampMs}`,
    );
  const firstFrom = (time: number): number =>
    ledger.events.firstWhere(({ record }) => ledger.timestampOf(record) >= time);
  return { from: firstFrom(startMs), to: firstFrom(endMs) };
}

/** What is left of `range` past an event. `index` may lie beyond the transaction's last event. */
export function pastEvent(
  ledger: LedgerReader,
  range: Range,
  record: TransactionRecord,
  index: number,
): Range {
  const first = ledger.firstEventFrom(record.sequence);
  return pastCursor(range, first + Math.min(index, record.events.length - (range.descending ? 0 : 1)));
}
