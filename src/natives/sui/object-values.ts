import type { ObjectId } from '../../types/address.js';
import type { MoveValue } from '../../vm/index.js';

export type IdValue = [bytes: ObjectId];
export type UidValue = [id: IdValue];
/** The verifier makes a `UID` the first field of every type with `key`. */
export type ObjectValue = [id: UidValue, ...fields: MoveValue[]];
export type BalanceValue = [value: bigint];

export function idOf(object: ObjectValue): ObjectId {
  return object[0][0][0];
}
