import { encodeBcs } from '../types/bcs-writer.js';
import { DIGEST_LENGTH } from '../types/digest.js';
import { writeObjectType } from '../types/object-bcs.js';
import { packageSize } from '../types/package-size.js';
import type { StructTag } from '../types/type-tag.js';
import type { WrittenObject } from './ptb/index.js';

const VERSION_SIZE = 8;
const OWNER_SIZE = 40;
const REBATE_SIZE = 8;
const TRANSFER_FLAG_SIZE = 1;

const typeSizes = new WeakMap<StructTag, number>();

function typeSize(type: StructTag): number {
  let size = typeSizes.get(type);
  if (size === undefined) {
    size = encodeBcs((writer) => writeObjectType(writer, type)).length;
    typeSizes.set(type, size);
  }
  return size;
}

/** The bytes that Sui charges for. This is near the size of the object's BCS, but not equal to it. */
export function meteredSize(object: WrittenObject): number {
  const dataSize =
    object.kind === 'package'
      ? packageSize(object)
      : object.contents.length + typeSize(object.type) + TRANSFER_FLAG_SIZE + VERSION_SIZE;
  return dataSize + OWNER_SIZE + DIGEST_LENGTH + REBATE_SIZE;
}
