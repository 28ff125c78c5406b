import type { DecodedValue } from '../types/layout.js';
import type { StructTag } from '../types/type-tag.js';
import type { RuntimeField, RuntimeType, RuntimeVariant } from './runtime-type.js';
import { type MoveValue, vectorToBytes } from './values.js';

function decodeFields(
  fields: readonly RuntimeField[],
  values: MoveValue[],
  first: number,
): Map<string, DecodedValue> {
  return new Map(
    fields.map(({ name, type }, index) => [name, toDecodedValue(type, values[first + index] as MoveValue)]),
  );
}

/** A copy of a VM value with its names, which later changes to the value do not reach. */
export function toDecodedValue(type: RuntimeType, value: MoveValue): DecodedValue {
  const values = value as MoveValue[];
  switch (type.kind) {
    case 'vector':
      return type.element.kind === 'u8'
        ? vectorToBytes(values as number[])
        : values.map((element) => toDecodedValue(type.element, element));
    case 'struct':
      return { type: type.tag as StructTag, fields: decodeFields(type.fields, values, 0) };
    case 'enum': {
      const index = values[0] as number;
      const { name, fields } = type.variants[index] as RuntimeVariant;
      return {
        type: type.tag as StructTag,
        variant: { name, index },
        fields: decodeFields(fields, values, 1),
      };
    }
    default:
      return value as DecodedValue;
  }
}
