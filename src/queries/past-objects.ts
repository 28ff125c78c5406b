import type { Holding } from '../ledger/balances.js';
import type { Ledger } from '../ledger/ledger.js';
import { LiveObjects } from '../ledger/live-objects.js';
import type { Position } from '../ledger/records.js';
import { compareTypes } from '../ledger/type-order.js';
import type { Address, ObjectId } from '../types/address.js';
import type { SuiObject } from '../types/object.js';
import { canonicalType, type TypeTag } from '../types/type-tag.js';
import { filtered } from './page.js';

export type PastBalance = Pick<Holding, 'coinType' | 'coinBalance' | 'addressBalance'>;

/**
 * The indexes of live objects as they were after some transaction: today's, with the objects that have
 * changed since put back. It costs what has changed, and nothing for the present.
 */
export class PastObjects {
  readonly #ledger: Ledger;
  readonly #changed = new Set<ObjectId>();
  readonly #changedThen = new LiveObjects();
  readonly #changedNow = new LiveObjects();

  constructor(ledger: Ledger, transactionCount: number) {
    this.#ledger = ledger;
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

  /** Runs a scan of `LiveObjects` on the past. `order` is that in which the scan gives its objects. */
  *scan(
    scanOf: (objects: LiveObjects) => Iterable<SuiObject>,
    order: (left: SuiObject, right: SuiObject) => number,
  ): Generator<SuiObject> {
    const restored = scanOf(this.#changedThen)[Symbol.iterator]();
    let next = restored.next();
    for (const object of filtered(scanOf(this.#ledger.objects), ({ id }) => !this.#changed.has(id))) {
      for (; !next.done && order(next.value, object) < 0; next = restored.next()) yield next.value;
      yield object;
    }
    for (; !next.done; next = restored.next()) yield next.value;
  }

  balance(owner: Address, coinType: TypeTag): PastBalance {
    const total = this.#ledger.objects.balances.get(owner, coinType);
    const added = this.#changedNow.balances.get(owner, coinType);
    const removed = this.#changedThen.balances.get(owner, coinType);
    return {
      coinType,
      coinBalance: total.coinBalance - added.coinBalance + removed.coinBalance,
      addressBalance: total.addressBalance - added.addressBalance + removed.addressBalance,
    };
  }

  /** Those that are not zero, in the order of `compareTypes`. */
  balances(owner: Address): PastBalance[] {
    const candidates = [this.#ledger.objects, this.#changedThen].flatMap(({ balances }) =>
      balances.all(owner),
    );
    return [...new Map(candidates.map(({ coinType }) => [canonicalType(coinType), coinType]))]
      .sort(([left], [right]) => compareTypes(left, right))
      .map(([, coinType]) => this.balance(owner, coinType))
      .filter(({ coinBalance, addressBalance }) => coinBalance + addressBalance > 0n);
  }
}

interface KeptView {
  readonly head: Position | undefined;
  readonly transactionCount: number;
  readonly view: PastObjects;
}

const lastViews = new WeakMap<Ledger, KeptView>();

/** Keeps the last view, because a client that pages through a list asks for the same one again and again. */
export function pastObjects(ledger: Ledger, transactionCount: number): PastObjects {
  if (transactionCount === ledger.transactions.length) return new PastObjects(ledger, transactionCount);
  const kept = lastViews.get(ledger);
  if (kept && kept.head === ledger.head && kept.transactionCount === transactionCount) return kept.view;
  const view = new PastObjects(ledger, transactionCount);
  lastViews.set(ledger, { head: ledger.head, transactionCount, view });
  return view;
}
