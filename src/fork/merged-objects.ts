import { readAddressBalance } from '../execution/address-balances.js';
import { Balances, type Holding, isEmptyHolding } from '../ledger/balances.js';
import {
  byId,
  byTypeOfObject,
  type Holder,
  mergeSorted,
  type ObjectIndex,
  type ObjectKey,
  richestFirst,
  type Scan,
} from '../ledger/object-index.js';
import { compareTypes } from '../ledger/type-order.js';
import { filtered } from '../queries/page.js';
import type { Address, ObjectId } from '../types/address.js';
import { coinOf, coinTypeOf, frameworkType } from '../types/framework-types.js';
import type { MoveObject, SuiObject } from '../types/object.js';
import { addressBalanceId } from '../types/object-id.js';
import type { StateReader } from '../types/state.js';
import { canonicalType, type TypeTag } from '../types/type-tag.js';
import type { NewIds } from './new-ids.js';
import type { UpstreamObjects } from './upstream-objects.js';

const ALL_COINS = `${canonicalType(frameworkType('coin', 'Coin'))}<`;

export interface MergedParts {
  /** The objects that were written on the fork. */
  readonly local: ObjectIndex;
  readonly upstream: UpstreamObjects;
  /** Both together, at the same point. */
  readonly state: StateReader;
  /** Whether the fork had written, wrapped or deleted the object by that point. */
  readonly isShadowed: (id: ObjectId) => boolean;
  readonly newIds: NewIds;
}

/** The fork's own objects, and those of the upstream that it has not touched. */
export class MergedObjects implements ObjectIndex {
  readonly #parts: MergedParts;

  constructor(parts: MergedParts) {
    this.#parts = parts;
  }

  ownedBy(owner: Address, scan: Scan<ObjectId> = {}): Iterable<MoveObject> {
    const { local, upstream } = this.#parts;
    return this.#merge(local.ownedBy(owner, scan), () => upstream.ownedBy(owner, scan), byId, scan);
  }

  childrenOf(parent: ObjectId, scan: Scan<ObjectId> = {}): Iterable<MoveObject> {
    const { local, upstream, newIds } = this.#parts;
    const own = local.childrenOf(parent, scan);
    return newIds.has(parent) ? own : this.#merge(own, () => upstream.childrenOf(parent, scan), byId, scan);
  }

  ownedByType(owner: Address, pattern = '', scan: Scan<ObjectKey> = {}): Iterable<MoveObject> {
    const { local, upstream, newIds } = this.#parts;
    const own = local.ownedByType(owner, pattern, scan);
    if (newIds.appearIn(pattern)) return own;
    return this.#merge(own, () => upstream.ownedByType(owner, pattern, scan), richestFirst, scan);
  }

  heldByType(holder: Holder, pattern = '', scan: Scan<ObjectKey> = {}): Iterable<SuiObject> {
    const { local, upstream, newIds } = this.#parts;
    const own = local.heldByType(holder, pattern, scan);
    if (newIds.has(holder) || newIds.appearIn(pattern)) return own;
    return this.#merge(own, () => upstream.heldByType(holder, pattern, scan), richestFirst, scan);
  }

  ofType(pattern = '', scan: Scan<ObjectKey> = {}): Iterable<SuiObject> {
    const { local, upstream, newIds } = this.#parts;
    const own = local.ofType(pattern, scan);
    return newIds.appearIn(pattern)
      ? own
      : this.#merge(own, () => upstream.ofType(pattern, scan), byTypeOfObject, scan);
  }

  /** Sui's own sum would not say how many coins there are, nor which of them the fork has spent. */
  holding(owner: Address, coinType: TypeTag): Holding {
    const { local, newIds, state } = this.#parts;
    const pattern = canonicalType(coinOf(coinType));
    if (newIds.appearIn(pattern)) return local.holding(owner, coinType);
    state.remote?.expect([addressBalanceId(owner, coinType)]);
    const coins = this.#count(owner, pattern).get(owner, coinType);
    return { ...coins, addressBalance: readAddressBalance(state, owner, coinType) };
  }

  holdings(owner: Address): Holding[] {
    const { local, upstream, state } = this.#parts;
    const candidates = upstream.addressBalanceTypes(owner);
    const coins = this.#count(owner, ALL_COINS);
    const withBalance = new Set<string>();
    for (const { coinType, addressBalance } of local.holdings(owner))
      if (addressBalance > 0n) candidates.push(coinType);
    for (const type of candidates) withBalance.add(canonicalType(type));
    state.remote?.expect(candidates.map((type) => addressBalanceId(owner, type)));
    const types = [...candidates, ...coins.all(owner).map(({ coinType }) => coinType)];
    return [...new Map(types.map((type) => [canonicalType(type), type]))]
      .sort(([left], [right]) => compareTypes(left, right))
      .map(([name, type]) => ({
        ...coins.get(owner, type),
        addressBalance: withBalance.has(name) ? readAddressBalance(state, owner, type) : 0n,
      }))
      .filter((holding) => !isEmptyHolding(holding));
  }

  #count(owner: Address, pattern: string): Balances {
    const balances = new Balances();
    for (const coin of this.ownedByType(owner, pattern)) if (coinTypeOf(coin.type)) balances.count(coin, 1);
    return balances;
  }

  *#merge<Item extends SuiObject>(
    own: Iterable<Item>,
    upstreams: () => Iterable<SuiObject>,
    order: (left: SuiObject, right: SuiObject) => number,
    scan: Scan<unknown>,
  ): Generator<Item> {
    const { isShadowed, upstream } = this.#parts;
    const untouched = filtered(upstreams(), ({ id }) => !isShadowed(id)) as Iterable<Item>;
    for (const object of mergeSorted(own, untouched, order, scan)) yield upstream.lookahead.see(object);
  }
}
