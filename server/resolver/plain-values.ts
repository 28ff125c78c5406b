import { isJsonObject } from '../../src/node/controls/json-fields.js';
import { type Address, MOVE_STDLIB, parseAddress, SUI_FRAMEWORK } from '../../src/types/address.js';
import { type BcsWriter, encodeBcs } from '../../src/types/bcs-writer.js';
import { parseBase64 } from '../../src/types/bytes.js';
import { isStruct, shortType, type TypeTag, typesEqual } from '../../src/types/type-tag.js';
import { parseTypeTag } from '../../src/types/type-tag-parser.js';
import type { IntegerKind } from '../../src/vm/index.js';
import { quoted, ResolutionError } from './resolution-error.js';

const BYTES: TypeTag = { kind: 'vector', element: { kind: 'u8' } };

export function refuse(value: unknown, wanted: string): never {
  throw new ResolutionError(`${quoted(value)} is not ${wanted}`);
}

/** Whether `value` is an object with these members and no others. */
export function isForm<Name extends string>(
  value: unknown,
  ...names: Name[]
): value is Record<Name, unknown> {
  return (
    isJsonObject(value) &&
    Object.keys(value).length === names.length &&
    names.every((name) => Object.hasOwn(value, name))
  );
}

/** `T` for `Option<T>`. */
export function optionalOf(type: TypeTag): TypeTag | undefined {
  return type.kind === 'struct' && isStruct(type, MOVE_STDLIB, 'option', 'Option')
    ? type.typeArguments[0]
    : undefined;
}

export function addressFrom(value: unknown, wanted = 'an address'): Address {
  const address = typeof value === 'string' && value.startsWith('0x') ? parseAddress(value) : undefined;
  return address ?? refuse(value, `${wanted}, which is 0x and up to 64 hex digits`);
}

export function base64From(value: unknown): Uint8Array {
  return (typeof value === 'string' ? parseBase64(value) : undefined) ?? refuse(value, 'padded base64');
}

export function integerFrom(value: unknown, kind: IntegerKind): bigint {
  const max = 2n ** BigInt(kind.slice(1)) - 1n;
  if (typeof value === 'number' && value > Number.MAX_SAFE_INTEGER && value <= max)
    refuse(value, 'exact, as no JSON number above 2^53 is: write it as a string');
  const text = typeof value === 'number' || typeof value === 'string' ? String(value) : '';
  const isWhole = text.length <= 120 && /^(\d+(_\d+)*|0x[0-9a-f]+)$/i.test(text);
  const number = isWhole ? BigInt(text.replaceAll('_', '')) : undefined;
  return number !== undefined && number <= max ? number : refuse(value, `a whole number from 0 to ${max}`);
}

/** What an option holds: `null`, the value or `{some}`, or an array as Sui's JSON-RPC writes one. */
export function optionContent(value: unknown, inner: TypeTag): [] | [unknown] {
  if (value === null) return [];
  if (isForm(value, 'some')) return [value.some];
  if (!Array.isArray(value)) return [value];
  if (inner.kind !== 'vector' && !optionalOf(inner) && value.length <= 1) return value as [] | [unknown];
  if (value.length === 0)
    throw new ResolutionError('[] could be none or an empty value: write null or {"some": []}');
  return [value];
}

export function textFrom(value: unknown): string {
  const text = isForm(value, 'text') ? value.text : value;
  // A lone surrogate would be replaced without a word.
  return typeof text === 'string' && !/\p{Cs}/u.test(text) ? text : refuse(value, 'a string');
}

function bytesFrom(value: unknown): Uint8Array {
  if (typeof value !== 'string' || !value.startsWith('0x')) return Buffer.from(textFrom(value));
  if (!/^0x[0-9a-f]*$/i.test(value) || value.length % 2 === 1)
    refuse(value, 'whole bytes in hex; for text that starts with 0x, write {"text": …}');
  return Buffer.from(value.slice(2), 'hex');
}

function write(writer: BcsWriter, value: unknown, type: TypeTag): BcsWriter {
  const optional = optionalOf(type);
  if (isForm(value, 'value', 'type')) {
    const stated = parseTypeTag(textFrom(value.type));
    if (typesEqual(stated, type)) return write(writer, value.value, type);
    if (!optional) throw new ResolutionError(`a ${shortType(stated)} is not a ${shortType(type)}`);
  }
  if (optional) return writer.vector(optionContent(value, optional), (_, it) => write(writer, it, optional));
  switch (type.kind) {
    case 'bool':
      return writer.bool(typeof value === 'boolean' ? value : refuse(value, 'true or false'));
    case 'address':
    case 'signer':
      return writer.address(addressFrom(value));
    case 'vector':
      if (Array.isArray(value)) return writer.vector(value, (_, it) => write(writer, it, type.element));
      if (!typesEqual(type, BYTES)) refuse(value, 'an array');
      if (typeof value !== 'string' && !isForm(value, 'text')) refuse(value, 'an array, text or 0x and hex');
      return writer.bytes(bytesFrom(value));
    case 'struct': {
      if (isStruct(type, SUI_FRAMEWORK, 'object', 'ID')) return writer.address(addressFrom(value, 'an ID'));
      const text = textFrom(value);
      if (type.module === 'ascii' && /\P{ASCII}/u.test(text)) refuse(value, 'ASCII');
      return writer.string(text);
    }
    case 'u8':
    case 'u16':
    case 'u32':
      return writer[type.kind](Number(integerFrom(value, type.kind)));
    default:
      return writer[type.kind](integerFrom(value, type.kind));
  }
}

/** The BCS of a JSON value, for a type that `isPureType`. */
export function encodePlainValue(value: unknown, type: TypeTag): Uint8Array {
  return encodeBcs((writer) => write(writer, value, type));
}
