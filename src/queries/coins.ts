import { coinReservationRef } from '../execution/index.js';
import { type ObjectKey, objectKey } from '../ledger/object-index.js';
import type { LedgerReader } from '../ledger/reader.js';
import { ACCUMULATOR_ROOT_ID, ADDRESS_LENGTH, type Address, type ObjectId } from '../types/address.js';
import { BcsReader } from '../types/bcs-reader.js';
import { encodeBcs } from '../types/bcs-writer.js';
import type { EpochContext } from '../types/epoch.js';
import { addressBalanceCoinTypeOf, coinOf } from '../types/framework-types.js';
import type { MoveObject } from '../types/object.js';
import { addressBalanceId } from '../types/object-id.js';
import type { StateReader } from '../types/state.js';
import { canonicalType, type TypeTag } from '../types/type-tag.js';

const MAX_U64 = 2n ** 64n - 1n;

/** From the ID of an address balance to that of its coin, and back. */
function maskId(id: ObjectId, { chain, epoch }: EpochContext): ObjectId {
  return coinReservationRef({ balanceId: id, amount: 0n, epoch }, 0n, chain).id;
}

/**
 * The coin that stands for an address balance, for clients that know only coins. It is not stored:
 * its reference is a coin reservation, which execution turns into a withdrawal.
 */
export function findReservationCoin(
  state: StateReader,
  epoch: EpochContext,
  id: ObjectId,
): MoveObject | undefined {
  const field = state.getObject(maskId(id, epoch));
  if (
    field?.kind !== 'move' ||
    field.owner.kind !== 'object' ||
    field.owner.address !== ACCUMULATOR_ROOT_ID
  ) {
    return undefined;
  }
  const coinType = addressBalanceCoinTypeOf(field.type);
  if (!coinType) return undefined;
  const reader = new BcsReader(field.contents.subarray(ADDRESS_LENGTH));
  const address = reader.address();
  const balance = reader.u128();
  const value = balance > MAX_U64 ? MAX_U64 : balance;
  return {
    kind: 'move',
    ...coinReservationRef(
      { balanceId: field.id, amount: value, epoch: epoch.epoch },
      field.version,
      epoch.chain,
    ),
    owner: { kind: 'address', address },
    previousTransaction: field.previousTransaction,
    storageRebate: 0n,
    type: coinOf(coinType),
    hasPublicTransfer: true,
    contents: encodeBcs((writer) => writer.address(id).u64(value)),
  };
}

/** A place among an owner's coins of one type. */
export interface CoinPosition {
  /** The last real coin passed, if any. */
  readonly after: Omit<ObjectKey, 'type'> | undefined;
  readonly passedReservation: boolean;
}

export interface ListedCoin {
  readonly coin: MoveObject;
  readonly coinType: TypeTag;
  /** Where to go on after it. */
  readonly position: CoinPosition;
}

/** From the largest down, with the reservation coin second and no party objects, as Sui's JSON-RPC lists them. */
export function* scanCoins(
  ledger: LedgerReader,
  epoch: EpochContext,
  owner: Address,
  coinType: TypeTag,
  start: CoinPosition = { after: undefined, passedReservation: false },
): Generator<ListedCoin> {
  const type = canonicalType(coinOf(coinType));
  const hasReservation = ledger.objects.holding(owner, coinType).addressBalance > 0n;
  let { after, passedReservation } = start;

  function* reservation(): Generator<ListedCoin> {
    if (passedReservation) return;
    passedReservation = true;
    const coin =
      hasReservation && findReservationCoin(ledger, epoch, maskId(addressBalanceId(owner, coinType), epoch));
    if (coin) yield { coin, coinType, position: { after, passedReservation } };
  }

  for (const coin of ledger.objects.ownedByType(owner, type, { after: after && { ...after, type } })) {
    if (coin.owner.kind !== 'address') continue;
    if (after) yield* reservation();
    after = objectKey(coin);
    yield { coin, coinType, position: { after, passedReservation } };
  }
  yield* reservation();
}
