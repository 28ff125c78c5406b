import type { Address, ObjectId } from '../types/address.js';
import { type MoveObject, owningAddress, type SuiObject } from '../types/object.js';
import type { TypeTag } from '../types/type-tag.js';
import { Balances, type Holding } from './balances.js';
import { BTree, treeOfSorted } from './btree.js';
import {
  byId,
  compare,
  type Holder,
  type ObjectIndex,
  type ObjectKey,
  objectKey,
  type Scan,
} from './object-index.js';
import { typeSortKey } from './type-order.js';

interface Entry extends Omit<ObjectKey, 'type'> {
  /** An address, or for an object that has none, its owner's kind. */
  readonly owner: string;
  /** A `typeSortKey`. */
  readonly type: string;
}

interface PlacedObject extends Entry {
  readonly object: SuiObject;
}

/** Sorts after every address and type. */
const LAST = '\xff';
const MAX_BALANCE = 2n ** 64n;

const byOwnerAndId = (a: Entry, b: Entry): number => compare(a.owner, b.owner) || compare(a.id, b.id);
const byType = (a: Entry, b: Entry): number => compare(a.type, b.type) || compare(a.id, b.id);
const byOwnerAndType = (a: Entry, b: Entry): number =>
  compare(a.owner, b.owner) ||
  compare(a.type, b.type) ||
  compare(b.balance, a.balance) ||
  compare(a.id, b.id);

/** Keeps the scan that has to catch up to about a millisecond. */
const MAX_PENDING_CHANGES = 128;

/**
 * Changes wait until a scan needs them. So a gas coin that pays for many transactions is sorted once,
 * a revert cancels what was never sorted, and a new node does not sort genesis.
 */
class SortedObjects {
  #tree: BTree<Entry, SuiObject>;
  readonly #pending = new Map<ObjectId, { inTree: SuiObject | undefined; now: SuiObject | undefined }>();

  constructor(readonly order: (left: Entry, right: Entry) => number) {
    this.#tree = new BTree<Entry, SuiObject>(undefined, order);
  }

  /** In place of `add` for all of an empty index's objects, at a fraction of the cost. */
  fill(entries: PlacedObject[]): void {
    entries.sort(this.order);
    this.#tree = treeOfSorted<Entry, SuiObject>(
      entries,
      entries.map(({ object }) => object),
      this.order,
    );
  }

  add(object: SuiObject): void {
    this.#change(object.id, undefined, object);
  }

  remove(object: SuiObject): void {
    this.#change(object.id, object, undefined);
  }

  #change(id: ObjectId, before: SuiObject | undefined, now: SuiObject | undefined): void {
    const change = this.#pending.get(id);
    if (!change) {
      if (this.#pending.size >= MAX_PENDING_CHANGES) this.#catchUp();
      this.#pending.set(id, { inTree: before, now });
    } else if (change.inTree === now) this.#pending.delete(id);
    else change.now = now;
  }

  #catchUp(): void {
    if (this.#pending.size === 0) return;
    for (const { inTree, now } of this.#pending.values()) {
      const stale = inTree && entryOf(inTree);
      const fresh = now && entryOf(now);
      if (stale && !(fresh && this.order(stale, fresh) === 0)) this.#tree.delete(stale);
      if (fresh) this.#tree.set(fresh, now);
    }
    this.#pending.clear();
  }

  /** The objects strictly between `low` and `high`. */
  *scan(low: Entry, high: Entry, { after, descending }: Scan<Entry>): Generator<SuiObject> {
    this.#catchUp();
    const from = after && !descending && this.order(after, low) > 0 ? after : low;
    const to = after && descending && this.order(after, high) < 0 ? after : high;
    for (const [entry, object] of descending ? this.#tree.entriesReversed(to) : this.#tree.entries(from)) {
      if (descending ? this.order(entry, from) <= 0 : this.order(entry, to) >= 0) return;
      if (this.order(entry, descending ? to : from) !== 0) yield object;
    }
  }
}

/** The objects that exist now. */
export class LiveObjects implements ObjectIndex {
  readonly #balances = new Balances();
  readonly #owned = new SortedObjects(byOwnerAndId);
  readonly #ownedByType = new SortedObjects(byOwnerAndType);
  readonly #children = new SortedObjects(byOwnerAndId);
  readonly #all = new SortedObjects(byType);
  /** Made on first use, since only GraphQL asks for it. */
  #heldByType: SortedObjects | undefined;

  constructor(objects: Iterable<SuiObject> = []) {
    const filling = new Map<SortedObjects, PlacedObject[]>();
    // Every index orders by ID last, and sorting what is already in order costs little.
    for (const entry of Array.from(objects, entryOf).sort(byId)) {
      const { object } = entry;
      if (object.kind === 'move') this.#balances.count(object, 1);
      for (const index of this.#indexesOf(object)) {
        if (!filling.get(index)?.push(entry)) filling.set(index, [entry]);
      }
    }
    for (const [index, entries] of filling) index.fill(entries);
  }

  ownedBy(owner: Address, scan: Scan<ObjectId> = {}): Iterable<MoveObject> {
    return scanById(this.#owned, owner, scan);
  }

  childrenOf(parent: ObjectId, scan: Scan<ObjectId> = {}): Iterable<MoveObject> {
    return scanById(this.#children, parent, scan);
  }

  ownedByType(owner: Address, typePattern = '', scan: Scan<ObjectKey> = {}): Iterable<MoveObject> {
    return scanByType(this.#ownedByType, owner, typePattern, scan) as Iterable<MoveObject>;
  }

  heldByType(holder: Holder, typePattern = '', scan: Scan<ObjectKey> = {}): Iterable<SuiObject> {
    if (!this.#heldByType) {
      this.#heldByType = new SortedObjects(byOwnerAndType);
      for (const object of this.ofType()) if (!owningAddress(object.owner)) this.#heldByType.add(object);
    }
    return scanByType(this.#heldByType, holder, typePattern, scan);
  }

  ofType(typePattern = '', scan: Scan<ObjectKey> = {}): Iterable<SuiObject> {
    return scanByType(this.#all, '', typePattern, scan);
  }

  holding(owner: Address, coinType: TypeTag): Holding {
    return this.#balances.get(owner, coinType);
  }

  holdings(owner: Address): Holding[] {
    return this.#balances.all(owner);
  }

  replace(before: SuiObject | undefined, after: SuiObject | undefined): void {
    if (before) {
      for (const index of this.#indexesOf(before)) index.remove(before);
      if (before.kind === 'move') this.#balances.count(before, -1);
    }
    if (after) {
      for (const index of this.#indexesOf(after)) index.add(after);
      if (after.kind === 'move') this.#balances.count(after, 1);
    }
  }

  #indexesOf({ owner }: SuiObject): SortedObjects[] {
    if (owningAddress(owner)) return [this.#all, this.#owned, this.#ownedByType];
    const indexes = owner.kind === 'object' ? [this.#all, this.#children] : [this.#all];
    if (this.#heldByType) indexes.push(this.#heldByType);
    return indexes;
  }
}

function entryOf(object: SuiObject): PlacedObject {
  const { type, balance, id } = objectKey(object);
  const owner = 'address' in object.owner ? object.owner.address : object.owner.kind;
  return { owner, type: typeSortKey(type), balance, id, object };
}

function scanById(
  index: SortedObjects,
  owner: Address,
  { after, descending }: Scan<ObjectId>,
): Iterable<MoveObject> {
  const at = (id: string): Entry => ({ owner, type: '', balance: 0n, id });
  return index.scan(at(''), at(LAST), {
    after: after === undefined ? undefined : at(after),
    descending,
  }) as Iterable<MoveObject>;
}

function scanByType(
  index: SortedObjects,
  owner: string,
  pattern: string,
  scan: Scan<ObjectKey>,
): Iterable<SuiObject> {
  const isPrefix = pattern === '' || pattern.endsWith('::') || pattern.endsWith('<');
  const type = typeSortKey(pattern);
  const low = { owner, type, balance: MAX_BALANCE, id: '' };
  const high = { owner, type: isPrefix ? type + LAST : type, balance: -1n, id: LAST };
  return index.scan(low, high, {
    after: scan.after && { ...scan.after, type: typeSortKey(scan.after.type), owner },
    descending: scan.descending,
  });
}
