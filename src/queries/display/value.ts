import { type Address, MOVE_STDLIB } from '../../types/address.js';
import type { BcsReader } from '../../types/bcs-reader.js';
import { type BcsWriter, encodeBcs } from '../../types/bcs-writer.js';
import type { FieldLayout, TypeLayout, VariantLayout } from '../../types/layout.js';
import type { TypedBytes } from '../../types/outcome.js';
import { type StructTag, structTag, type TypeTag } from '../../types/type-tag.js';
import type { IntegerKind } from '../../vm/index.js';

export interface Datatype {
  readonly kind: 'datatype';
  readonly type: StructTag;
  readonly variant: { readonly name: string | undefined; readonly index: number } | undefined;
  readonly fields: readonly (readonly [string, Value])[];
  /** A literal need not have the fields of the type it names, so it is never taken for a framework type. */
  readonly isLiteral: boolean;
}

/** A value that knows its type, since Display can use any value as the name of a dynamic field. */
export type Value =
  | { readonly kind: IntegerKind; readonly value: bigint }
  | { readonly kind: 'bool'; readonly value: boolean }
  | { readonly kind: 'address'; readonly value: Address }
  | { readonly kind: 'bytes'; readonly value: Uint8Array }
  | { readonly kind: 'vector'; readonly element: TypeTag; readonly elements: readonly Value[] }
  | Datatype;

export function stringValue(text: string): Value {
  const type = structTag(MOVE_STDLIB, 'string', 'String');
  const bytes: Value = { kind: 'bytes', value: Buffer.from(text) };
  return { kind: 'datatype', type, variant: undefined, fields: [['bytes', bytes]], isLiteral: false };
}

function tagOf(layout: TypeLayout): TypeTag {
  if (layout.kind === 'vector') return { kind: 'vector', element: tagOf(layout.element) };
  return 'type' in layout ? layout.type : layout;
}

export function readTypedValue(reader: BcsReader, layout: TypeLayout): Value {
  const datatype = (
    type: StructTag,
    variant: Datatype['variant'],
    fields: readonly FieldLayout[],
  ): Value => ({
    kind: 'datatype',
    type,
    variant,
    fields: fields.map((field) => [field.name, readTypedValue(reader, field.layout)]),
    isLiteral: false,
  });
  switch (layout.kind) {
    case 'bool':
      return { kind: 'bool', value: reader.bool() };
    case 'address':
    case 'signer':
      return { kind: 'address', value: reader.address() };
    case 'vector': {
      const { element } = layout;
      if (element.kind === 'u8') return { kind: 'bytes', value: reader.bytes() };
      return {
        kind: 'vector',
        element: tagOf(element),
        elements: reader.vector(() => readTypedValue(reader, element)),
      };
    }
    case 'struct':
      return datatype(layout.type, undefined, layout.fields);
    case 'enum': {
      const index = reader.variant(layout.variants.length);
      const { name, fields } = layout.variants[index] as VariantLayout;
      return datatype(layout.type, { name, index }, fields);
    }
    default:
      return { kind: layout.kind, value: BigInt(reader[layout.kind]()) };
  }
}

export function typeOf(value: Value): TypeTag {
  if (value.kind === 'datatype') return value.type;
  if (value.kind === 'bytes') return { kind: 'vector', element: { kind: 'u8' } };
  return value.kind === 'vector' ? { kind: 'vector', element: value.element } : { kind: value.kind };
}

function write(writer: BcsWriter, value: Value): unknown {
  switch (value.kind) {
    case 'bool':
      return writer.bool(value.value);
    case 'address':
      return writer.address(value.value);
    case 'bytes':
      return writer.bytes(value.value);
    case 'vector':
      return writer.vector(value.elements, write);
    case 'datatype':
      if (value.variant) writer.uleb(value.variant.index);
      // The compiler gives a struct without fields one `false`.
      else if (value.fields.length === 0) writer.bool(false);
      return value.fields.map(([, field]) => write(writer, field));
    case 'u8':
    case 'u16':
    case 'u32':
      return writer[value.kind](Number(value.value));
    default:
      return writer[value.kind](value.value);
  }
}

export function serialized(value: Value): TypedBytes {
  return { type: typeOf(value), bytes: encodeBcs((writer) => write(writer, value)) };
}

export function fieldOf(value: Value, name: string): Value | undefined {
  return value.kind === 'datatype' ? value.fields.find(([field]) => field === name)?.[1] : undefined;
}

export function elementAt(value: Value, index: number): Value | undefined {
  if (value.kind === 'vector') return value.elements[index];
  const byte = value.kind === 'bytes' ? value.value[index] : undefined;
  return byte === undefined ? undefined : { kind: 'u8', value: BigInt(byte) };
}
