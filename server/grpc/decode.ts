import { BinaryReader, type FieldInfo, type IMessageType, ScalarType, WireType } from '@protobuf-ts/runtime';
import { requireMemory } from '../../src/types/capacity.js';
import { StatusCode, StatusError } from '../proto/status.js';

type Fields = readonly FieldInfo[];

const MAX_DEPTH = 100;
const HEAP_PER_FIELD = 256;
const FIELDS_WORTH_A_MEMORY_CHECK = 10_000;

function wireTypeOf(field: FieldInfo): WireType {
  if (field.kind === 'enum') return WireType.Varint;
  if (field.kind !== 'scalar' || field.T === ScalarType.STRING || field.T === ScalarType.BYTES)
    return WireType.LengthDelimited;
  // Sui's messages have no other type of a fixed width.
  return field.T === ScalarType.DOUBLE ? WireType.Bit64 : WireType.Varint;
}

function fieldsInside(field: FieldInfo): Fields | undefined {
  if (field.kind === 'message') return field.T().fields;
  if (field.kind !== 'map') return undefined;
  const key = { ...field, no: 1, name: 'key', kind: 'scalar', T: field.K };
  return [key, { ...field, no: 2, name: 'value', ...field.V }] as Fields;
}

/** Counts the fields. The SDK's decoder checks neither wire types nor depth, and would read on regardless. */
function checkShape(bytes: Uint8Array, fields: Fields, depth: number): number {
  if (depth > MAX_DEPTH) throw new Error('recursion limit reached');
  const reader = new BinaryReader(bytes);
  let count = 0;
  for (; reader.pos < reader.len; count++) {
    const [number, wireType] = reader.tag();
    if (wireType === WireType.StartGroup) throw new Error(`field ${number} is a group`);
    const field = fields.find(({ no }) => no === number);
    const isPacked = field?.repeat && wireType === WireType.LengthDelimited;
    if (field && !isPacked && wireType !== wireTypeOf(field))
      throw new Error(`${field.name}: invalid wire type: ${WireType[wireType]}`);
    const inner = field && fieldsInside(field);
    if (inner) count += checkShape(reader.bytes(), inner, depth + 1);
    else reader.skip(wireType);
  }
  return count;
}

function decoding<Result>(decode: () => Result): Result {
  try {
    return decode();
  } catch (error) {
    throw new StatusError(
      StatusCode.Internal,
      `failed to decode Protobuf message: ${(error as Error).message}`,
    );
  }
}

export function decodeRequest(type: IMessageType<object>, bytes: Uint8Array): object {
  const fieldCount = decoding(() => checkShape(bytes, type.fields, 0));
  if (fieldCount > FIELDS_WORTH_A_MEMORY_CHECK) requireMemory('request', fieldCount * HEAP_PER_FIELD);
  return decoding(() => type.fromBinary(bytes, { readUnknownField: false }));
}
