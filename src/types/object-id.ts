import {
  ACCUMULATOR_ROOT_ID,
  type Address,
  addressFromBytes,
  addressToBytes,
  type ObjectId,
} from './address.js';
import { encodeBcs } from './bcs-writer.js';
import { blake2b256 } from './digest.js';
import { addressBalanceKeyOf, frameworkType, SUI_TYPE } from './framework-types.js';
import { remembering } from './remembering.js';
import type { TypeTag } from './type-tag.js';
import { writeTypeTag } from './type-tag-bcs.js';

// Sui's hashing intents keep the two kinds of ID from colliding.
const CHILD_OBJECT_INTENT = 0xf0;
const FRESH_OBJECT_INTENT = 0xf1;

/** The ID of the `index`-th object that a transaction creates. */
export function freshObjectId(transactionDigest: Uint8Array, index: number | bigint): ObjectId {
  const preimage = encodeBcs((writer) =>
    writer.u8(FRESH_OBJECT_INTENT).fixedBytes(transactionDigest).u64(index),
  );
  return addressFromBytes(blake2b256(preimage));
}

export function dynamicFieldId(parent: ObjectId, nameType: TypeTag, name: Uint8Array): ObjectId {
  const preimage = encodeBcs((writer) => {
    writer.u8(CHILD_OBJECT_INTENT).address(parent).u64(name.length).fixedBytes(name);
    writeTypeTag(writer, nameType);
  });
  return addressFromBytes(blake2b256(preimage));
}

export function derivedObjectId(parent: ObjectId, keyType: TypeTag, key: Uint8Array): ObjectId {
  return dynamicFieldId(parent, frameworkType('derived_object', 'DerivedObjectKey', keyType), key);
}

function balanceFieldId(owner: Address, coinType: TypeTag): ObjectId {
  return dynamicFieldId(ACCUMULATOR_ROOT_ID, addressBalanceKeyOf(coinType), addressToBytes(owner));
}

/** Choosing gas asks for it several times. */
const suiBalanceId = remembering((owner) => balanceFieldId(owner, SUI_TYPE));

/** The ID of the field that holds `owner`'s address balance of `coinType`. */
export function addressBalanceId(owner: Address, coinType: TypeTag): ObjectId {
  return coinType === SUI_TYPE ? suiBalanceId(owner) : balanceFieldId(owner, coinType);
}

/** The BCS of a struct declared without fields: the compiler gives it one `false`. */
export const EMPTY_STRUCT_BCS: Uint8Array = Uint8Array.of(0);
