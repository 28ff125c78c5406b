import { BcsError, type BcsReader, decodeBcs } from '../types/bcs-reader.js';
import { type BcsWriter, encodeBcs } from '../types/bcs-writer.js';
import type { FieldLayout, TypeLayout } from '../types/layout.js';
import type { RuntimeType } from './runtime-type.js';
import { bytesToVector, type MoveValue, vectorToBytes } from './values.js';

export interface ValueCodec<Value extends MoveValue = MoveValue> {
  read(reader: BcsReader): Value;
  write(writer: BcsWriter, value: Value): unknown;
}

const PRIMITIVE_CODECS = {
  bool: { read: (reader) => reader.bool(), write: (writer, value: boolean) => writer.bool(value) },
  u8: { read: (reader) => reader.u8(), write: (writer, value: number) => writer.u8(value) },
  u16: { read: (reader) => reader.u16(), write: (writer, value: number) => writer.u16(value) },
  u32: { read: (reader) => reader.u32(), write: (writer, value: number) => writer.u32(value) },
  u64: { read: (reader) => reader.u64(), write: (writer, value: bigint) => writer.u64(value) },
  u128: { read: (reader) => reader.u128(), write: (writer, value: bigint) => writer.u128(value) },
  u256: { read: (reader) => reader.u256(), write: (writer, value: bigint) => writer.u256(value) },
  address: { read: (reader) => reader.address(), write: (writer, value: string) => writer.address(value) },
  signer: { read: noSigners, write: noSigners },
} satisfies Record<string, ValueCodec>;

const BYTES_CODEC: ValueCodec<number[]> = {
  read: (reader) => bytesToVector(reader.bytes()),
  write: (writer, value) => writer.bytes(vectorToBytes(value)),
};

function noSigners(): never {
  throw new BcsError('Sui has no values of type signer');
}

function vectorCodec(element: ValueCodec): ValueCodec<MoveValue[]> {
  return {
    read: (reader) => reader.vector(element.read),
    write: (writer, values) => writer.vector(values, element.write),
  };
}

/** A variant is a struct whose first slot holds its tag. */
function fieldsCodec(fields: readonly FieldLayout[], tag?: number): ValueCodec<MoveValue[]> {
  const codecs = fields.map((field) => compile(field.layout));
  if (tag !== undefined) codecs.unshift({ read: () => tag, write: (writer) => writer.uleb(tag) });
  return {
    read: (reader) => codecs.map((codec) => codec.read(reader)),
    write(writer, values) {
      for (let index = 0; index < codecs.length; index++) {
        (codecs[index] as ValueCodec).write(writer, values[index] as MoveValue);
      }
    },
  };
}

function enumCodec(variants: readonly ValueCodec<MoveValue[]>[]): ValueCodec<MoveValue[]> {
  return {
    read: (reader) => reader.variantOf(variants).read(reader),
    write: (writer, value) => (variants[value[0] as number] as ValueCodec).write(writer, value),
  };
}

function compile(layout: TypeLayout): ValueCodec {
  switch (layout.kind) {
    case 'vector':
      return layout.element.kind === 'u8' ? BYTES_CODEC : vectorCodec(compile(layout.element));
    case 'struct':
      return fieldsCodec(layout.fields);
    case 'enum':
      return enumCodec(layout.variants.map((variant, tag) => fieldsCodec(variant.fields, tag)));
    default:
      return PRIMITIVE_CODECS[layout.kind];
  }
}

const codecs = new WeakMap<RuntimeType, ValueCodec>();

/** Throws a `VmError` for a type that has no layout. */
export function codecOf(type: RuntimeType): ValueCodec {
  let codec = codecs.get(type);
  if (!codec) {
    codec = compile(type.layout);
    codecs.set(type, codec);
  }
  return codec;
}

export function serializeValue(type: RuntimeType, value: MoveValue): Uint8Array {
  const codec = codecOf(type);
  return encodeBcs((writer) => codec.write(writer, value));
}

/** Throws `BcsError` unless `bytes` are exactly one value in canonical BCS. Strings are not checked. */
export function deserializeValue(type: RuntimeType, bytes: Uint8Array): MoveValue {
  return decodeBcs(bytes, codecOf(type).read);
}
