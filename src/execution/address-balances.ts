import { ADDRESS_LENGTH, type Address, type ObjectId } from '../types/address.js';
import { BcsReader } from '../types/bcs-reader.js';
import type { AccumulatorWrite } from '../types/effects.js';
import { balanceOf, frameworkTypeArguments, SUI_TYPE } from '../types/framework-types.js';
import { addressBalanceId } from '../types/object-id.js';
import type { StateReader } from '../types/state.js';
import { canonicalType, type TypeTag } from '../types/type-tag.js';

const SUI_BALANCE = balanceOf(SUI_TYPE);

/** The field holds its ID, its owner and then the amount. It does not exist while the balance is 0. */
export function readBalanceField(state: StateReader, id: ObjectId): bigint {
  const field = state.getObject(id);
  return field?.kind === 'move' ? new BcsReader(field.contents.subarray(2 * ADDRESS_LENGTH)).u128() : 0n;
}

export function readAddressBalance(state: StateReader, owner: Address, coinType: TypeTag): bigint {
  return readBalanceField(state, addressBalanceId(owner, coinType));
}

export function accumulatedCoinType({ type }: AccumulatorWrite): TypeTag {
  const coinType = frameworkTypeArguments(type, 'balance', 'Balance')?.[0];
  if (!coinType) throw new Error(`An accumulator holds ${canonicalType(type)}, which is not a Balance`);
  return coinType;
}

export function accumulatorIdOf(write: AccumulatorWrite): ObjectId {
  return addressBalanceId(write.address, accumulatedCoinType(write));
}

/** Negative for a withdrawal. */
export function signedAmount({ operation, amount }: AccumulatorWrite): bigint {
  return operation === 'Merge' ? amount : -amount;
}

function balanceChange(address: Address, type: TypeTag, change: bigint): AccumulatorWrite {
  return change < 0n
    ? { kind: 'AccumulatorWrite', address, type, operation: 'Split', amount: -change }
    : { kind: 'AccumulatorWrite', address, type, operation: 'Merge', amount: change };
}

/** No write at all for a change of 0. */
export function suiBalanceWrites(address: Address, change: bigint): AccumulatorWrite[] {
  return change === 0n ? [] : [balanceChange(address, SUI_BALANCE, change)];
}

/** One write for each balance, by the ID of its field. Writes that cancel out leave a deposit of 0. */
export function netAccumulatorWrites(writes: readonly AccumulatorWrite[]): Map<ObjectId, AccumulatorWrite> {
  const netted = new Map<ObjectId, AccumulatorWrite>();
  for (const write of writes) {
    const id = accumulatorIdOf(write);
    const earlier = netted.get(id);
    netted.set(
      id,
      earlier ? balanceChange(write.address, write.type, signedAmount(earlier) + signedAmount(write)) : write,
    );
  }
  return netted;
}

/**
 * The first withdrawal that its balance does not cover at the time it is made. Only an object's balance
 * can be overdrawn: what an address withdraws is reserved, and checked, before execution.
 */
export function findOverdraft(
  state: StateReader,
  writes: readonly AccumulatorWrite[],
  reserved: ReadonlyMap<ObjectId, unknown>,
): AccumulatorWrite | undefined {
  const balances = new Map<ObjectId, bigint>();
  return writes.find((write) => {
    const id = accumulatorIdOf(write);
    if (reserved.has(id)) return false;
    const balance = (balances.get(id) ?? readBalanceField(state, id)) + signedAmount(write);
    balances.set(id, balance);
    return balance < 0n;
  });
}
