import { BcsError, type BcsReader, decodeBcs } from '../types/bcs-reader.js';
import { type BcsWriter, encodeBcs } from '../types/bcs-writer.js';
import type { FieldLayout, TypeLayout } from '../types/layout.js';
import { arrayBytes, HEAP_BYTES, HostBudget } from './host-budget.js';
import type { RuntimeType } from './runtime-type.js';
import { abstractSize } from './value-size.js';
import { bytesToVector, type MoveValue, vectorToBytes } from './values.js';

export interface ValueCodec<Value extends MoveValue = MoveValue> {
  read(reader: BcsReader, budget: HostBudget): Value;
  write(writer: BcsWriter, value: Value): unknown;
}

const MICROSECONDS = { perNestingUnit: 0.04, perByte: 0.02 } as const;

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
  read(reader, budget) {
    const bytes = reader.bytes();
    budget.allocate(arrayBytes(bytes.length));
    return bytesToVector(bytes);
  },
  write: (writer, value) => writer.bytes(vectorToBytes(value)),
};

function noSigners(): never {
  throw new BcsError('Sui has no values of type signer');
}

/** What a value takes beside its place in an array. Containers count themselves as they are read. */
function boxBytes({ kind }: TypeLayout): number {
  if (kind === 'address') return HEAP_BYTES.address;
  return kind === 'u64' || kind === 'u128' || kind === 'u256' ? HEAP_BYTES.integer : 0;
}

function vectorCodec(layout: TypeLayout): ValueCodec<MoveValue[]> {
  const element = compile(layout);
  const boxed = boxBytes(layout);
  return {
    read(reader, budget) {
      const length = reader.length();
      // Every element takes a byte or more, so a false length is caught before room is made for it.
      if (length > reader.remaining) throw new BcsError('unexpected end of input');
      budget.allocate(arrayBytes(length) + boxed * length);
      const values = new Array<MoveValue>(length);
      for (let index = 0; index < length; index++) values[index] = element.read(reader, budget);
      return values;
    },
    write: (writer, values) => writer.vector(values, element.write),
  };
}

/** A variant is a struct whose first slot holds its tag. */
function fieldsCodec(fields: readonly FieldLayout[], tag?: number): ValueCodec<MoveValue[]> {
  const codecs = fields.map((field) => compile(field.layout));
  if (tag !== undefined) codecs.unshift({ read: () => tag, write: (writer) => writer.uleb(tag) });
  const bytes = fields.reduce((sum, { layout }) => sum + boxBytes(layout), arrayBytes(codecs.length));
  return {
    read(reader, budget) {
      budget.allocate(bytes);
      return codecs.map((codec) => codec.read(reader, budget));
    },
    write(writer, values) {
      for (let index = 0; index < codecs.length; index++) {
        (codecs[index] as ValueCodec).write(writer, values[index] as MoveValue);
      }
    },
  };
}

function enumCodec(variants: readonly ValueCodec<MoveValue[]>[]): ValueCodec<MoveValue[]> {
  return {
    read: (reader, budget) => reader.variantOf(variants).read(reader, budget),
    write: (writer, value) => (variants[value[0] as number] as ValueCodec).write(writer, value),
  };
}

function compile(layout: TypeLayout): ValueCodec {
  switch (layout.kind) {
    case 'vector':
      return layout.element.kind === 'u8' ? BYTES_CODEC : vectorCodec(layout.element);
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

/** For a value that a program can have serialised again and again: nested structs take time and write no bytes. */
export function serializeRepeatedly(type: RuntimeType, value: MoveValue, budget: HostBudget): Uint8Array {
  const bytes = serializeValue(type, value);
  const nesting = Math.max(0, abstractSize(type, value) - bytes.length);
  budget.work(
    nesting * MICROSECONDS.perNestingUnit + bytes.length * MICROSECONDS.perByte,
    'serialising values',
  );
  return bytes;
}

/** Throws `BcsError` unless `bytes` are exactly one value in canonical BCS. Strings are not checked. */
export function deserializeValue(
  type: RuntimeType,
  bytes: Uint8Array,
  budget: HostBudget = new HostBudget(false),
): MoveValue {
  const codec = codecOf(type);
  return decodeBcs(bytes, (reader) => codec.read(reader, budget));
}
