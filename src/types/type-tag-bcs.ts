import { BcsError, type BcsReader } from './bcs-reader.js';
import type { BcsWriter } from './bcs-writer.js';
import type { StructTag, TypeTag } from './type-tag.js';

const KINDS = [
  'bool',
  'u8',
  'u64',
  'u128',
  'address',
  'signer',
  'vector',
  'struct',
  'u16',
  'u32',
  'u256',
] as const;
const MAX_CONTAINER_DEPTH = 500;

export function writeStructTag(writer: BcsWriter, type: StructTag): void {
  writer.address(type.address).string(type.module).string(type.name).vector(type.typeArguments, writeTypeTag);
}

export function writeTypeTag(writer: BcsWriter, type: TypeTag): void {
  writer.uleb(KINDS.indexOf(type.kind));
  if (type.kind === 'vector') writeTypeTag(writer, type.element);
  else if (type.kind === 'struct') writeStructTag(writer, type);
}

/** Names are not checked to be identifiers: Sui checks a transaction's after decoding it. */
export function readStructTag(reader: BcsReader, depth = 0): StructTag {
  return {
    kind: 'struct',
    address: reader.address(),
    module: reader.string(),
    name: reader.string(),
    typeArguments: reader.vector(() => readTypeTag(reader, depth + 1)),
  };
}

export function readTypeTag(reader: BcsReader, depth = 0): TypeTag {
  if (depth > MAX_CONTAINER_DEPTH)
    throw new BcsError('exceeded max container depth while entering: TypeInput');
  const kind = reader.variantOf(KINDS);
  if (kind === 'vector') return { kind, element: readTypeTag(reader, depth + 1) };
  return kind === 'struct' ? readStructTag(reader, depth + 1) : { kind };
}
