import type { Address } from '../types/address.js';
import { arrayBytes, type HostBudget } from './host-budget.js';

/**
 * A value in the VM. It carries no type: verified code and natives always know it.
 *
 * | Move               | JavaScript                 |
 * |--------------------|----------------------------|
 * | `bool`             | `boolean`                  |
 * | `u8`, `u16`, `u32` | `number`                   |
 * | `u64` and wider    | `bigint`                   |
 * | `address`          | `Address`                  |
 * | `vector<T>`        | an array, for `u8` too     |
 * | a struct           | an array of its fields     |
 * | an enum            | `[tag, ...fields]`         |
 * | `&T`               | the value itself, uncopied |
 * | `&mut T`           | a `Reference`              |
 *
 * `&T` needs no indirection because the borrow checker keeps the referent unchanged while it lives.
 */
export type MoveValue = boolean | number | bigint | Address | MoveValue[] | Reference;

/** A mutable reference: one slot of a struct, enum, vector or frame. */
export class Reference<Value extends MoveValue = MoveValue> {
  constructor(
    readonly container: MoveValue[],
    readonly index: number,
  ) {}

  /** A reference to a new slot that holds `value`. Read it back after the call it was passed to. */
  static to<Value extends MoveValue>(value: Value): Reference<Value> {
    return new Reference([value], 0);
  }

  get value(): Value {
    return this.container[this.index] as Value;
  }

  set value(value: Value) {
    this.container[this.index] = value;
  }
}

export function copyValue<Value extends MoveValue>(value: Value, budget: HostBudget): Value {
  if (!Array.isArray(value)) return value;
  budget.allocate(arrayBytes(value.length));
  const copy: MoveValue[] = value.slice();
  for (let index = 0; index < copy.length; index++) {
    const element = copy[index] as MoveValue;
    if (typeof element === 'object') copy[index] = copyValue(element, budget);
  }
  return copy as Value;
}

/** For a vector of primitives. */
export function copyFlat(vector: MoveValue[], budget: HostBudget): MoveValue[] {
  budget.allocate(arrayBytes(vector.length));
  return vector.slice();
}

/** For two values of one type. An enum's tag comes first, so fields of different variants never meet. */
export function valuesEqual(left: MoveValue, right: MoveValue): boolean {
  if (left === right) return true;
  if (!Array.isArray(left) || !Array.isArray(right) || left.length !== right.length) return false;
  for (let index = 0; index < left.length; index++) {
    if (!valuesEqual(left[index] as MoveValue, right[index] as MoveValue)) return false;
  }
  return true;
}

/** A `vector<u8>`. */
export function bytesToVector(bytes: Uint8Array): number[] {
  const vector = new Array<number>(bytes.length);
  for (let index = 0; index < bytes.length; index++) vector[index] = bytes[index] as number;
  return vector;
}

export function vectorToBytes(vector: readonly number[]): Buffer {
  // `Buffer.from` takes ten times as long over an array.
  const bytes = Buffer.allocUnsafe(vector.length);
  for (let index = 0; index < vector.length; index++) bytes[index] = vector[index] as number;
  return bytes;
}
