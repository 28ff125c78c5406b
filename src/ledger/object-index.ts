import type { Address, ObjectId } from '../types/address.js';
import { coinTypeOf } from '../types/framework-types.js';
import { coinValue, type MoveObject, type SuiObject } from '../types/object.js';
import { canonicalType, type TypeTag } from '../types/type-tag.js';
import type { Holding } from './balances.js';
import { compareTypes } from './type-order.js';

/** The place of an object in the indexes; a page's cursor is the key of its last object. */
export interface ObjectKey {
  /** In `canonicalType` form, or `PACKAGE_TYPE`. */
  readonly type: string;
  /** A coin's value; 0 for any other object. */
  readonly balance: bigint;
  readonly id: ObjectId;
}

/** What has objects without owning them: the ID of a parent, or a kind of ownership. */
export type Holder = ObjectId | 'shared' | 'immutable';

export interface Scan<Cursor> {
  /** Start just past this, in the direction of the scan. It need not be an object that exists. */
  readonly after?: Cursor | undefined;
  readonly descending?: boolean | undefined;
}

/**
 * Sorted lists of the objects that exist at one point of the chain. A type pattern is a whole type in
 * `canonicalType` form, or a prefix of one: empty, or ending in `::` (a package or a module) or `<`
 * (every instance of a generic type).
 */
export interface ObjectIndex {
  /** Owned and party objects, in the order of `byId`. */
  ownedBy(owner: Address, scan?: Scan<ObjectId>): Iterable<MoveObject>;
  /** The dynamic fields of `parent`, and any object it holds as a dynamic object field's value, by ID. */
  childrenOf(parent: ObjectId, scan?: Scan<ObjectId>): Iterable<MoveObject>;
  /** Owned and party objects whose type matches, in the order of `byTypeAndBalance`. */
  ownedByType(owner: Address, typePattern?: string, scan?: Scan<ObjectKey>): Iterable<MoveObject>;
  /** The objects of no address whose type matches, in the order of `byTypeAndBalance`. */
  heldByType(holder: Holder, typePattern?: string, scan?: Scan<ObjectKey>): Iterable<SuiObject>;
  /** Every object whose type matches, in the order of `byType`. */
  ofType(typePattern?: string, scan?: Scan<ObjectKey>): Iterable<SuiObject>;
  holding(owner: Address, coinType: TypeTag): Holding;
  /** Every type of which `owner` has a coin or an address balance, in the order of `compareTypes`. */
  holdings(owner: Address): Holding[];
}

export const PACKAGE_TYPE = 'package';

export function objectKey(object: SuiObject): ObjectKey {
  if (object.kind === 'package') return { type: PACKAGE_TYPE, balance: 0n, id: object.id };
  const balance = coinTypeOf(object.type) ? coinValue(object) : 0n;
  return { type: canonicalType(object.type), balance, id: object.id };
}

export function compare<Value extends string | bigint>(left: Value, right: Value): number {
  return left === right ? 0 : left < right ? -1 : 1;
}

export function byId(left: Pick<ObjectKey, 'id'>, right: Pick<ObjectKey, 'id'>): number {
  return compare(left.id, right.id);
}

export function byType(left: ObjectKey, right: ObjectKey): number {
  return compareTypes(left.type, right.type) || byId(left, right);
}

/** By type, then richest coin first, then ID. */
export function byTypeAndBalance(left: ObjectKey, right: ObjectKey): number {
  return compareTypes(left.type, right.type) || compare(right.balance, left.balance) || byId(left, right);
}

export function richestFirst(left: SuiObject, right: SuiObject): number {
  return byTypeAndBalance(objectKey(left), objectKey(right));
}

export function byTypeOfObject(left: SuiObject, right: SuiObject): number {
  return byType(objectKey(left), objectKey(right));
}

/** Two scans of the same order as one. */
export function* mergeSorted<Item>(
  few: Iterable<Item>,
  many: Iterable<Item>,
  order: (left: Item, right: Item) => number,
  { descending }: Scan<unknown> = {},
): Generator<Item> {
  const direction = descending ? -1 : 1;
  const others = few[Symbol.iterator]();
  let next = others.next();
  for (const item of many) {
    for (; !next.done && direction * order(next.value, item) < 0; next = others.next()) yield next.value;
    yield item;
  }
  for (; !next.done; next = others.next()) yield next.value;
}
