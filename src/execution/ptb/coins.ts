import { MAX_U64 } from '../../natives/sui/accumulator-log.js';
import { newObjectId, type SuiHost } from '../../natives/sui/host.js';
import { type BalanceValue, idOf, type UidValue } from '../../natives/sui/object-values.js';
import type { ObjectId } from '../../types/address.js';
import { failure } from './failures.js';

export type CoinValue = [id: UidValue, balance: BalanceValue];

export function makeCoin(id: ObjectId, amount: bigint): CoinValue {
  return [[[id]], [amount]];
}

function checked(amount: bigint): bigint {
  if (amount <= MAX_U64) return amount;
  throw failure({ kind: 'CoinBalanceOverflow' }, `A coin cannot hold ${amount}, which is more than a u64`);
}

export function addToCoin([, balance]: CoinValue, amount: bigint): void {
  balance[0] = checked(balance[0] + amount);
}

export function splitCoins(host: SuiHost, [, balance]: CoinValue, amounts: readonly bigint[]): CoinValue[] {
  const total = checked(amounts.reduce((sum, amount) => sum + amount, 0n));
  if (balance[0] < total) {
    throw failure({ kind: 'InsufficientCoinBalance' }, `balance: ${balance[0]} required: ${total}`);
  }
  balance[0] -= total;
  return amounts.map((amount) => makeCoin(newObjectId(host), amount));
}

export function mergeCoins(host: SuiHost, destination: CoinValue, sources: readonly CoinValue[]): void {
  let total = 0n;
  for (const source of sources) {
    host.objects.deleteId(idOf(source));
    total += source[1][0];
  }
  addToCoin(destination, total);
}
