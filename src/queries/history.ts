import type { Ledger } from '../ledger/ledger.js';
import type { EventIndex, TransactionIndex } from '../ledger/postings.js';
import type { EventRecord, TransactionRecord } from '../ledger/records.js';
import { firstIndexWhere } from '../ledger/search.js';
import type { Checkpoint } from '../types/checkpoint.js';
import type { Digest } from '../types/digest.js';
import { QueryError } from './query-error.js';

/** Keys are answered from an index. `not` and `test` are checked on whatever the keys beside them leave. */
export type Filter<Item, Index extends string> =
  | { readonly index: Index; readonly key: string }
  | { readonly all: readonly Filter<Item, Index>[] }
  | { readonly any: readonly Filter<Item, Index>[] }
  | { readonly not: Filter<Item, Index> }
  | { readonly test: (item: Item) => boolean };

export type TransactionFilter = Filter<TransactionRecord, TransactionIndex>;
export type EventFilter = Filter<EventRecord, EventIndex>;

export const EVERYTHING = { all: [] } as const;

/** Sequence numbers: `from` is included and `to` is not, in either direction. */
export interface Range {
  readonly from?: number | undefined;
  readonly to?: number | undefined;
  readonly descending?: boolean | undefined;
}

interface Indexed<Index> {
  get(index: Index, key: string): readonly number[];
}

/** Lazy, like every scan here: finish it before the next commit. */
function* scan<Item, Index extends string>(
  items: readonly Item[],
  postings: Indexed<Index>,
  root: Filter<Item, Index>,
  { from = 0, to = items.length, descending = false }: Range,
): Generator<Item> {
  const step = descending ? -1 : 1;
  const exhausted = step * Number.POSITIVE_INFINITY;
  const nearer = descending ? Math.max : Math.min;
  const farther = descending ? Math.min : Math.max;

  /** The nearest position from `at` on that the indexes do not rule out. */
  function seek(filter: Filter<Item, Index>, at: number): number {
    if ('index' in filter) {
      const list = postings.get(filter.index, filter.key);
      const next = firstIndexWhere(list, (sequence) => (descending ? sequence > at : sequence >= at));
      return list[descending ? next - 1 : next] ?? exhausted;
    }
    if ('any' in filter) return filter.any.reduce((best, each) => nearer(best, seek(each, at)), exhausted);
    if ('all' in filter) return filter.all.reduce((best, each) => farther(best, seek(each, best)), at);
    return at;
  }

  function matches(filter: Filter<Item, Index>, at: number): boolean {
    if ('index' in filter) return seek(filter, at) === at;
    if ('any' in filter) return filter.any.some((each) => matches(each, at));
    if ('all' in filter) return filter.all.every((each) => matches(each, at));
    return 'not' in filter ? !matches(filter.not, at) : filter.test(items[at] as Item);
  }

  const low = Math.max(from, 0);
  const high = Math.min(to, items.length);
  for (let at = seek(root, descending ? high - 1 : low); at >= low && at < high; at = seek(root, at + step)) {
    if (matches(root, at)) yield items[at] as Item;
  }
}

export function scanTransactions(
  ledger: Ledger,
  filter: TransactionFilter,
  range: Range = {},
): Iterable<TransactionRecord> {
  return scan(ledger.transactions, ledger.transactionIndex, filter, range);
}

export function scanEvents(ledger: Ledger, filter: EventFilter, range: Range = {}): Iterable<EventRecord> {
  return scan(ledger.events, ledger.eventIndex, filter, range);
}

export function scanCheckpoints(ledger: Ledger, range: Range = {}): Iterable<Checkpoint> {
  return scan(ledger.checkpoints, { get: () => [] }, EVERYTHING, range);
}

/** What is left of `range` past the item at `cursor`, in the range's direction. */
export function pastCursor(range: Range, cursor: number | undefined): Range {
  if (cursor === undefined) return range;
  return range.descending
    ? { ...range, to: Math.min(range.to ?? cursor, cursor) }
    : { ...range, from: Math.max(range.from ?? 0, cursor + 1) };
}

export function requireTransaction(ledger: Ledger, digest: Digest): TransactionRecord {
  const record = ledger.getTransaction(digest);
  if (record) return record;
  throw new QueryError(
    'notFound',
    `Could not find the referenced transaction [TransactionDigest(${digest})].`,
  );
}

/** The events of the transactions in a range. */
export function eventRangeOf(ledger: Ledger, { from = 0, to = ledger.transactions.length }: Range): Range {
  return { from: ledger.firstEventFrom(from), to: ledger.firstEventFrom(to) };
}

/** The events from `startMs` up to, but not including, `endMs`. */
export function eventRangeBetween(ledger: Ledger, startMs: number, endMs: number): Range {
  const firstFrom = (time: number): number =>
    firstIndexWhere(ledger.events, ({ record }) => ledger.timestampOf(record) >= time);
  return { from: firstFrom(startMs), to: firstFrom(endMs) };
}

/** What is left of `range` past an event. `index` may lie beyond the transaction's last event. */
export function pastEvent(ledger: Ledger, range: Range, record: TransactionRecord, index: number): Range {
  const first = ledger.firstEventFrom(record.sequence);
  return pastCursor(range, first + Math.min(index, record.events.length - (range.descending ? 0 : 1)));
}
