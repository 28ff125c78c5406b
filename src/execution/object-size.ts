import { ADDRESS_LENGTH } from '../types/address.js';
import { encodeBcs } from '../types/bcs-writer.js';
import { DIGEST_LENGTH } from '../types/digest.js';
import { writeObjectType } from '../types/object-bcs.js';
import type { StructTag } from '../types/type-tag.js';
import type { WrittenObject, WrittenPackage } from './ptb/index.js';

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

/** The size that Sui's limit on a package applies to. */
export function packageSize({ modules, typeOrigins, linkage }: WrittenPackage): number {
  let size = VERSION_SIZE + linkage.size * (2 * ADDRESS_LENGTH + VERSION_SIZE);
  for (const [name, bytecode] of modules) size += name.length + bytecode.length;
  for (const origin of typeOrigins) size += origin.module.length + origin.name.length + ADDRESS_LENGTH;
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
