import { type BcsReader, decodeBcs } from './bcs-reader.js';
import type { DecodedDatatype, DecodedValue, FieldLayout, TypeLayout, VariantLayout } from './layout.js';

function readFields(reader: BcsReader, fields: readonly FieldLayout[]): Map<string, DecodedValue> {
  const values = new Map<string, DecodedValue>();
  for (const field of fields) values.set(field.name, readValue(reader, field.layout));
  return values;
}

export function readValue(reader: BcsReader, layout: TypeLayout): DecodedValue {
  switch (layout.kind) {
    case 'signer':
      return reader.address();
    case 'vector':
      return layout.element.kind === 'u8'
        ? reader.bytes()
        : reader.vector(() => readValue(reader, layout.element));
    case 'struct':
      return { type: layout.type, fields: readFields(reader, layout.fields) };
    case 'enum': {
      const index = reader.variant(layout.variants.length);
      const { name, fields } = layout.variants[index] as VariantLayout;
      return { type: layout.type, variant: { name, index }, fields: readFields(reader, fields) };
    }
    default:
      return reader[layout.kind]();
  }
}

export function decodeValue(bytes: Uint8Array, layout: TypeLayout): DecodedValue {
  return decodeBcs(bytes, (reader) => readValue(reader, layout));
}

export function isDatatype(value: DecodedValue | undefined): value is DecodedDatatype {
  return typeof value === 'object' && 'fields' in value;
}

/** Follows field names through a value whose layout the caller knows, so a miss is our own bug. */
export function fieldAt<Value extends DecodedValue>(value: DecodedValue, ...path: readonly string[]): Value {
  let current = value;
  for (const name of path) {
    const next = isDatatype(current) ? current.fields.get(name) : undefined;
    if (next === undefined) throw new TypeError(`The value has no field ${path.join('.')}`);
    current = next;
  }
  return current as Value;
}
