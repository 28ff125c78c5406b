import { takePage } from '../../src/queries/page.js';
import { asBuffer, parseBase64 } from '../../src/types/bytes.js';
import { count, optional, type Reader, type Shape, type ValuesOf } from './arguments.js';
import { badInput, malformed } from './errors.js';
import { pageLimits } from './limits.js';
import { properties, type Resolvers, type ResolverWithArguments, takes } from './resolver.js';

export interface Page<Cursor> {
  readonly limit: number;
  /** Whether the page is taken from the end of the list. Its items keep the list's order either way. */
  readonly isLast: boolean;
  readonly after: Cursor | undefined;
  readonly before: Cursor | undefined;
}

export interface Connection {
  readonly edges: readonly { readonly cursor: string; readonly node: unknown }[];
  readonly hasPreviousPage: boolean;
  readonly hasNextPage: boolean;
}

export const EMPTY: Connection = { edges: [], hasPreviousPage: false, hasNextPage: false };

/** Cursors are JSON in Base64. Each list has its own kind, and refuses the others. */
export type CursorKind<Cursor> = (value: unknown) => value is Cursor;

export const isIndex: CursorKind<number> = (value): value is number =>
  Number.isSafeInteger(value) && (value as number) >= 0;

export const isName: CursorKind<string> = (value): value is string => typeof value === 'string';

export function isTuple<Parts extends readonly unknown[]>(
  ...kinds: { readonly [Index in keyof Parts]: CursorKind<Parts[Index]> }
): CursorKind<Parts> {
  return (value): value is Parts =>
    Array.isArray(value) && value.length === kinds.length && kinds.every((kind, index) => kind(value[index]));
}

function encodeCursor(cursor: unknown): string {
  return Buffer.from(JSON.stringify(cursor)).toString('base64');
}

function cursorReader<Cursor>(isCursor: CursorKind<Cursor>): Reader<Cursor> {
  return (value) => {
    const bytes = parseBase64(value as string);
    if (!bytes) throw malformed('String', 'Invalid Base64');
    let cursor: unknown;
    try {
      cursor = JSON.parse(asBuffer(bytes).toString('utf8'));
    } catch {
      throw malformed('String', 'Invalid JSON');
    }
    if (!isCursor(cursor)) throw malformed('String', 'Not a cursor of this connection');
    return cursor;
  };
}

/** A connection field. `shape` holds its arguments beyond the four of every connection. */
export function paged<Source, Cursor, Fields extends Shape>(
  isCursor: CursorKind<Cursor>,
  shape: Fields,
  resolve: (source: Source, page: Page<Cursor>, args: ValuesOf<Fields>) => Connection | undefined,
): ResolverWithArguments<Source> {
  const cursor = optional(cursorReader(isCursor));
  const paging = { first: optional(count), last: optional(count), after: cursor, before: cursor };
  return takes({ ...shape, ...paging }, (source: Source, args, { coordinate }) => {
    const { first, last, after, before } = args as ValuesOf<typeof paging>;
    if (first !== undefined && last !== undefined) {
      throw badInput("Cannot provide both 'first' and 'last' parameters for connection");
    }
    // A field that was selected on an interface has not met the limit of its own type yet.
    const limits = pageLimits(coordinate);
    const limit = first ?? last ?? limits.default;
    if (limit > limits.max)
      throw badInput(`Page size of ${limit} exceeds max of ${limits.max} for connection`);
    return resolve(source, { limit, isLast: last !== undefined, after, before }, args as ValuesOf<Fields>);
  });
}

export function pageOfRange(
  page: Page<number>,
  total: number,
  nodeAt: (index: number) => unknown,
  first = 0,
): Connection {
  let start = Math.max(first, (page.after ?? -1) + 1);
  let end = Math.min(page.before ?? total, total);
  if (end <= start) return EMPTY;
  if (page.isLast) start = Math.max(start, end - page.limit);
  else end = Math.min(end, start + page.limit);
  const edges = Array.from({ length: end - start }, (_, offset) => ({
    cursor: encodeCursor(start + offset),
    node: nodeAt(start + offset),
  }));
  return { edges, hasPreviousPage: start > first, hasNextPage: end < total };
}

/** A connection over a list that never changes, with indexes for cursors. */
export function pagedList<Source, Item>(
  itemsOf: (source: Source) => readonly Item[] | undefined,
  nodeOf: (item: Item, source: Source, index: number) => unknown = (item) => item,
): ResolverWithArguments<Source> {
  return paged(isIndex, {}, (source: Source, page) => {
    const items = itemsOf(source);
    return items && pageOfRange(page, items.length, (index) => nodeOf(items[index] as Item, source, index));
  });
}

export interface SortedList<Item, Cursor> {
  /** The items past `cursor` in the direction asked for, lazily. */
  scan(cursor: Cursor | undefined, descending: boolean): Iterable<Item>;
  cursorOf(item: Item): Cursor;
  compare(left: Cursor, right: Cursor): number;
}

export function sortedArray<Item, Cursor>(
  items: readonly Item[],
  cursorOf: (item: Item) => Cursor,
  compare: (left: Cursor, right: Cursor) => number,
): SortedList<Item, Cursor> {
  return {
    cursorOf,
    compare,
    scan(cursor, descending) {
      const direction = descending ? -1 : 1;
      const rest = items.filter(
        (item) => cursor === undefined || direction * compare(cursorOf(item), cursor) > 0,
      );
      return descending ? rest.reverse() : rest;
    },
  };
}

export const ascending = (left: number, right: number): number => left - right;

export function pageOfSorted<Item, Cursor>(
  page: Page<Cursor>,
  list: SortedList<Item, Cursor>,
  nodeOf: (item: Item) => unknown,
): Connection {
  const [from, to] = page.isLast ? [page.before, page.after] : [page.after, page.before];
  const direction = page.isLast ? -1 : 1;
  const scanned = takePage(list.scan(from, page.isLast), page.limit);
  const items = scanned.items.filter(
    (item) => to === undefined || direction * list.compare(list.cursorOf(item), to) < 0,
  );
  const [nearest] = items;
  if (nearest === undefined) return EMPTY;
  const hasAhead = scanned.hasMore || items.length < scanned.items.length;
  const hasBehind =
    from !== undefined && takePage(list.scan(list.cursorOf(nearest), !page.isLast), 0).hasMore;
  if (page.isLast) items.reverse();
  return {
    edges: items.map((item) => ({ cursor: encodeCursor(list.cursorOf(item)), node: nodeOf(item) })),
    hasPreviousPage: page.isLast ? hasAhead : hasBehind,
    hasNextPage: page.isLast ? hasBehind : hasAhead,
  };
}

/** For lists of history, where Sui answers a starting cursor that is not in the list with an empty page. */
export function pageOfHistory<Item, Cursor>(
  page: Page<Cursor>,
  list: SortedList<Item, Cursor>,
  nodeOf: (item: Item) => unknown,
): Connection {
  const from = page.isLast ? page.before : page.after;
  if (from !== undefined) {
    const [next] = list.scan(from, page.isLast);
    const [start] = next === undefined ? [] : list.scan(list.cursorOf(next), !page.isLast);
    if (start === undefined || list.compare(list.cursorOf(start), from) !== 0) return EMPTY;
  }
  return pageOfSorted(page, list, nodeOf);
}

export const connectionFields: Resolvers<Connection> = {
  edges: ({ edges }) => edges,
  nodes: ({ edges }) => edges.map(({ node }) => node),
  pageInfo: (connection) => connection,
};

export const edgeFields: Resolvers<object> = properties('cursor', 'node');

export const pageInfoFields: Resolvers<Connection> = {
  ...properties('hasPreviousPage', 'hasNextPage'),
  startCursor: ({ edges }) => edges[0]?.cursor,
  endCursor: ({ edges }) => edges.at(-1)?.cursor,
};
