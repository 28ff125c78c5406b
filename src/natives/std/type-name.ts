import type { Address } from '../../types/address.js';
import { unprefixedType } from '../../types/type-tag.js';
import {
  bytesToVector,
  type MoveValue,
  moveAbort,
  type NativeFunction,
  type NativeModule,
} from '../../vm/index.js';

const BASE_COST = 52;
const COST_PER_BYTE = 2;
const NOT_A_DATATYPE = 0;

type TagKind = 'tag' | 'originalTag';

function typeName(kind: TagKind): NativeFunction {
  return (call): MoveValue => {
    const name = unprefixedType(call.typeArgument()[kind]);
    call.charge(BASE_COST + COST_PER_BYTE * name.length);
    const asciiString = [bytesToVector(Buffer.from(name, 'latin1'))];
    return [asciiString];
  };
}

function packageId(kind: TagKind): NativeFunction {
  return (call): Address => {
    call.charge(BASE_COST);
    const tag = call.typeArgument()[kind];
    if (tag.kind !== 'struct') throw moveAbort(NOT_A_DATATYPE);
    return tag.address;
  };
}

export const typeNameNatives: NativeModule = {
  with_defining_ids: typeName('tag'),
  with_original_ids: typeName('originalTag'),
  defining_id: packageId('tag'),
  original_id: packageId('originalTag'),
  // Older builds of the standard library declare the first two under these names.
  get: typeName('tag'),
  get_with_original_ids: typeName('originalTag'),
};
