import { BeforeForkError } from '../types/upstream-error.js';

export interface Page<Item> {
  readonly items: Item[];
  readonly hasMore: boolean;
}

/** Reads one item past `limit`, and no more. A page that runs into the time before a fork ends there. */
export function takePage<Item>(source: Iterable<Item>, limit: number): Page<Item> {
  const items: Item[] = [];
  try {
    for (const item of source) {
      if (items.length === limit) return { items, hasMore: true };
      items.push(item);
    }
  } catch (error) {
    // It says that there is more, and the request for that is refused.
    if (error instanceof BeforeForkError && (items.length > 0 || limit === 0))
      return { items, hasMore: true };
    throw error;
  }
  return { items, hasMore: false };
}

export function* filtered<Item>(source: Iterable<Item>, keep: (item: Item) => boolean): Generator<Item> {
  for (const item of source) if (keep(item)) yield item;
}

export function compareText(left: string, right: string): number {
  return left === right ? 0 : left < right ? -1 : 1;
}
