import type { Address } from '../../types/address.js';
import type { AccumulatorWrite } from '../../types/effects.js';
import { frameworkTypeArguments } from '../../types/framework-types.js';
import { canonicalType, shortType, type TypeTag } from '../../types/type-tag.js';
import { VmError } from '../../vm/index.js';

export const MAX_U64 = 2n ** 64n - 1n;

/** Only a simulation without checks can call the framework's private functions with another type. */
export function requireBalance(type: TypeTag): void {
  if (frameworkTypeArguments(type, 'balance', 'Balance')) return;
  throw new VmError(
    'Unsupported',
    `An accumulator of ${shortType(type)} is not supported, only of a Balance`,
  );
}

/** A program's deposits to and withdrawals from address balances. */
export class AccumulatorLog {
  readonly writes: AccumulatorWrite[] = [];
  #totals: Map<string, bigint> | undefined;

  /** Deposits and withdrawals must each add up to a `u64`, for every address and type. */
  record(operation: AccumulatorWrite['operation'], address: Address, type: TypeTag, amount: bigint): void {
    requireBalance(type);
    this.#totals ??= new Map();
    const key = `${operation} ${address} ${canonicalType(type)}`;
    const total = (this.#totals.get(key) ?? 0n) + amount;
    if (total > MAX_U64) {
      const moved = operation === 'Merge' ? 'deposits to' : 'withdrawals from';
      throw new VmError(
        'ArithmeticError',
        `The ${moved} ${address} add up to ${total}, more than a u64 holds`,
      );
    }
    this.#totals.set(key, total);
    this.writes.push({ kind: 'AccumulatorWrite', address, type, operation, amount });
  }
}
