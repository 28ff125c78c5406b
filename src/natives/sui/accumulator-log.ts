import type { Address } from '../../types/address.js';
import type { AccumulatorWrite } from '../../types/effects.js';
import { canonicalType, type TypeTag } from '../../types/type-tag.js';
import { VmError } from '../../vm/index.js';

export const MAX_U64 = 2n ** 64n - 1n;

/** A program's deposits to and withdrawals from address balances. */
export class AccumulatorLog {
  readonly writes: AccumulatorWrite[] = [];
  #totals: Map<string, bigint> | undefined;

  /** Deposits and withdrawals must each add up to a `u64`, for every address and type. */
  record(operation: AccumulatorWrite['operation'], address: Address, type: TypeTag, amount: bigint): void {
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
