import type { Address, ObjectId } from '../types/address.js';
import type { MoveObject, SuiObject } from '../types/object.js';
import type { TypeTag } from '../types/type-tag.js';
import { type Holding, recounted } from './balances.js';
import { LiveObjects } from './live-objects.js';
import {
  byId,
  byTypeOfObject,
  type Holder,
  mergeSorted,
  type ObjectIndex,
  type ObjectKey,
  richestFirst,
  type Scan,
} from './object-index.js';
import type { LedgerReader } from './reader.js';

/**
 * The indexes of live objects as they were after some transaction: today's, with the objects that have
 * changed since put back. It costs what has changed.
 */
export class PastObjects implements ObjectIndex {
  readonly #present: ObjectIndex;
  readonly #changed = new Set<ObjectId>();
  readonly #changedThen = new LiveObjects();
  readonly #changedNow = new LiveObjects();

  constructor(ledger: LedgerReader, transactionCount: number) {
    this.#present = ledger.objects;
    for (const { effects } of ledger.transactions.slice(transactionCount)) {
      // The object behind an accumulator write changes only in the settlement, which lists it again.
      for (const { id, output } of effects.changedObjects) {
        if (output?.kind !== 'AccumulatorWrite') this.#changed.add(id);
      }
    }
    const past = ledger.stateAfter(transactionCount);
    for (const id of this.#changed) {
      this.#changedThen.replace(undefined, past.getObject(id));
      this.#changedNow.replace(undefined, ledger.getObject(id));
    }
  }

  ownedBy(owner: Address, scan?: Scan<ObjectId>): Iterable<MoveObject> {
    return this.#merge((index) => index.ownedBy(owner, scan), byId, scan);
  }

  childrenOf(parent: ObjectId, scan?: Scan<ObjectId>): Iterable<MoveObject> {
    return this.#merge((index) => index.childrenOf(parent, scan), byId, scan);
  }

  ownedByType(owner: Address, typePattern?: string, scan?: Scan<ObjectKey>): Iterable<MoveObject> {
    return this.#merge((index) => index.ownedByType(owner, typePattern, scan), richestFirst, scan);
  }

  heldByType(holder: Holder, typePattern?: string, scan?: Scan<ObjectKey>): Iterable<SuiObject> {
    return this.#merge((index) => index.heldByType(holder, typePattern, scan), richestFirst, scan);
  }

  ofType(typePattern?: string, scan?: Scan<ObjectKey>): Iterable<SuiObject> {
    return this.#merge((index) => index.ofType(typePattern, scan), byTypeOfObject, scan);
  }

  holding(owner: Address, coinType: TypeTag): Holding {
    const total = this.#present.holding(owner, coinType);
    const added = this.#changedNow.holding(owner, coinType);
    const removed = this.#changedThen.holding(owner, coinType);
    return {
      coinType,
      coinBalance: total.coinBalance - added.coinBalance + removed.coinBalance,
      coinCount: total.coinCount - added.coinCount + removed.coinCount,
      addressBalance: total.addressBalance - added.addressBalance + removed.addressBalance,
      partyBalance: total.partyBalance - added.partyBalance + removed.partyBalance,
      partyCount: total.partyCount - added.partyCount + removed.partyCount,
    };
  }

  holdings(owner: Address): Holding[] {
    const candidates = [this.#present, this.#changedThen].flatMap((index) => index.holdings(owner));
    return recounted(candidates, (coinType) => this.holding(owner, coinType));
  }

  #merge<Item extends SuiObject>(
    scanOf: (index: ObjectIndex) => Iterable<Item>,
    order: (left: Item, right: Item) => number,
    scan: Scan<unknown> | undefined,
  ): Iterable<Item> {
    return mergeSorted(scanOf(this.#changedThen), this.#unchanged(scanOf(this.#present)), order, scan);
  }

  *#unchanged<Item extends SuiObject>(objects: Iterable<Item>): Generator<Item> {
    for (const object of objects) if (!this.#changed.has(object.id)) yield object;
  }
}
