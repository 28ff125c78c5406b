import type { EventIndex, TransactionIndex } from './postings.js';
import type { EventRecord, TransactionRecord } from './records.js';
import { firstIndexWhere } from './search.js';
import type { Sequence } from './sequence.js';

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

export function* scanFiltered<Item, Index extends string>(
  items: Pick<Sequence<Item>, 'first' | 'length' | 'get'>,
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
    return 'not' in filter ? !matches(filter.not, at) : filter.test(items.get(at) as Item);
  }

  const low = Math.max(from, items.first);
  const high = Math.min(to, items.length);
  for (let at = seek(root, descending ? high - 1 : low); at >= low && at < high; at = seek(root, at + step)) {
    if (matches(root, at)) yield items.get(at) as Item;
  }
}
