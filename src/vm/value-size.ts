import type { PrimitiveKind } from '../types/type-tag.js';
import type { RuntimeField, RuntimeType, RuntimeVariant } from './runtime-type.js';
import type { MoveValue } from './values.js';

export const REFERENCE_SIZE = 8;
/** What a struct, a variant or a vector adds to the size of its contents. */
export const CONTAINER_SIZE = 2;

/** The bytes an element takes in a vector. */
export const PACKED_SIZES: Readonly<Record<PrimitiveKind, number>> = {
  bool: 1,
  u8: 1,
  u16: 2,
  u32: 4,
  u64: 8,
  u128: 16,
  u256: 32,
  address: 32,
  signer: 32,
};

/** On its own, no primitive is smaller than a word. */
export function primitiveSize(kind: PrimitiveKind): number {
  return Math.max(8, PACKED_SIZES[kind]);
}

function fieldsSize(fields: readonly RuntimeField[], values: MoveValue[], first: number): number {
  let size = CONTAINER_SIZE;
  for (let index = 0; index < fields.length; index++) {
    size += abstractSize((fields[index] as RuntimeField).type, values[first + index] as MoveValue);
  }
  return size;
}

function vectorSize(element: RuntimeType, values: MoveValue[]): number {
  const { kind } = element;
  if (kind !== 'vector' && kind !== 'struct' && kind !== 'enum') {
    return CONTAINER_SIZE + values.length * PACKED_SIZES[kind];
  }
  let size = CONTAINER_SIZE;
  for (const value of values) size += abstractSize(element, value);
  return size;
}

/** Sui's abstract memory size of a value, on which the gas of copies and of many natives depends. */
export function abstractSize(type: RuntimeType, value: MoveValue): number {
  const values = value as MoveValue[];
  switch (type.kind) {
    case 'struct':
      return fieldsSize(type.fields, values, 0);
    case 'vector':
      return vectorSize(type.element, values);
    case 'enum':
      return fieldsSize((type.variants[values[0] as number] as RuntimeVariant).fields, values, 1);
    default:
      return primitiveSize(type.kind);
  }
}
