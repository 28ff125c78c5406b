export interface Page<Item> {
  readonly items: Item[];
  readonly hasMore: boolean;
}

/** Reads one item past `limit`, and no more. */
export function takePage<Item>(source: Iterable<Item>, limit: number): Page<Item> {
  const items: Item[] = [];
  for (const item of source) {
    if (items.length === limit) return { items, hasMore: true };
    items.push(item);
  }
  return { items, hasMore: false };
}

export function* filtered<Item>(source: Iterable<Item>, keep: (item: Item) => boolean): Generator<Item> {
  for (const item of source) if (keep(item)) yield item;
}

export function compareText(left: string, right: string): number {
  return left === right ? 0 : left < right ? -1 : 1;
}
