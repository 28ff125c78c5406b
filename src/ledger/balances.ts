import { ACCUMULATOR_ROOT_ID, ADDRESS_LENGTH, type Address } from '../types/address.js';
import { BcsReader } from '../types/bcs-reader.js';
import { addressBalanceCoinTypeOf, coinTypeOf } from '../types/framework-types.js';
import { coinValue, type MoveObject, owningAddress } from '../types/object.js';
import { canonicalType, type TypeTag } from '../types/type-tag.js';
import { compareTypes } from './type-order.js';

export interface Holding {
  readonly coinType: TypeTag;
  /** The sum of the address's `Coin` objects. */
  readonly coinBalance: bigint;
  readonly coinCount: number;
  readonly addressBalance: bigint;
  /** The part of the coins that are party objects. */
  readonly partyBalance: bigint;
  readonly partyCount: number;
}

type MutableHolding = { -readonly [Key in keyof Holding]: Holding[Key] };

/** Running totals, so that a balance costs the same however many coins make it up. */
export class Balances {
  readonly #holdings = new Map<Address, Map<string, MutableHolding>>();

  get(owner: Address, coinType: TypeTag): Holding {
    const holding = this.#holdings.get(owner)?.get(canonicalType(coinType));
    return holding ? { ...holding } : emptyHolding(coinType);
  }

  all(owner: Address): Holding[] {
    const holdings = [...(this.#holdings.get(owner) ?? [])];
    return holdings
      .sort(([left], [right]) => compareTypes(left, right))
      .map(([, holding]) => ({ ...holding }));
  }

  /** Counts an object in (`sign` 1) or out (-1). */
  count(object: MoveObject, sign: 1 | -1): void {
    const { owner, type } = object;
    if (owner.kind === 'object') {
      const coinType = owner.address === ACCUMULATOR_ROOT_ID ? addressBalanceCoinTypeOf(type) : undefined;
      if (!coinType) return;
      const field = new BcsReader(object.contents.subarray(ADDRESS_LENGTH));
      this.#update(field.address(), coinType, (holding) => {
        holding.addressBalance += BigInt(sign) * field.u128();
      });
      return;
    }
    const address = owningAddress(owner);
    const coinType = coinTypeOf(type);
    if (!address || !coinType) return;
    this.#update(address, coinType, (holding) => {
      holding.coinBalance += BigInt(sign) * coinValue(object);
      holding.coinCount += sign;
      if (owner.kind !== 'consensusAddress') return;
      holding.partyBalance += BigInt(sign) * coinValue(object);
      holding.partyCount += sign;
    });
  }

  #update(owner: Address, coinType: TypeTag, change: (holding: MutableHolding) => void): void {
    const key = canonicalType(coinType);
    const holdings = this.#holdings.get(owner) ?? new Map<string, MutableHolding>();
    const holding = holdings.get(key) ?? emptyHolding(coinType);
    change(holding);
    if (isEmptyHolding(holding)) holdings.delete(key);
    else holdings.set(key, holding);
    if (holdings.size === 0) this.#holdings.delete(owner);
    else this.#holdings.set(owner, holdings);
  }
}

function emptyHolding(coinType: TypeTag): MutableHolding {
  return { coinType, coinBalance: 0n, coinCount: 0, addressBalance: 0n, partyBalance: 0n, partyCount: 0 };
}

export function isEmptyHolding({ coinCount, addressBalance }: Holding): boolean {
  return coinCount === 0 && addressBalance === 0n;
}

/** What can pay for gas, and all that Sui's JSON-RPC counts. */
export function withoutPartyCoins(holding: Holding): Holding {
  const coinBalance = holding.coinBalance - holding.partyBalance;
  const coinCount = holding.coinCount - holding.partyCount;
  return { ...holding, coinBalance, coinCount, partyBalance: 0n, partyCount: 0 };
}

/** What `holdingOf` gives for each type among the candidates, in the order of `compareTypes`, if not empty. */
export function recounted(
  candidates: readonly Holding[],
  holdingOf: (coinType: TypeTag) => Holding,
): Holding[] {
  return [...new Map(candidates.map(({ coinType }) => [canonicalType(coinType), coinType]))]
    .sort(([left], [right]) => compareTypes(left, right))
    .map(([, coinType]) => holdingOf(coinType))
    .filter((holding) => !isEmptyHolding(holding));
}
