import { isUtf8 } from 'node:buffer';
import { type Address, MOVE_STDLIB, SUI_FRAMEWORK } from '../types/address.js';
import { asBuffer, toBase64 } from '../types/bytes.js';
import { decodeValue, isDatatype } from '../types/decoded-value.js';
import type { DecodedDatatype, DecodedValue, TypeLayout } from '../types/layout.js';
import type { TypedBytes } from '../types/outcome.js';
import type { StateReader } from '../types/state.js';
import type { StructTag, TypeTag } from '../types/type-tag.js';
import { PackageLoader, VmError } from '../vm/index.js';
import { QueryError } from './query-error.js';
import { checkAnnotatedSize } from './value-size.js';

export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json };

/** Throws `QueryError` for a type that does not exist or is too large. */
export function layoutOf(state: StateReader, type: TypeTag): TypeLayout {
  try {
    return new PackageLoader(state).resolveType(type).layout;
  } catch (error) {
    if (!(error instanceof VmError)) throw error;
    throw new QueryError(error.status === 'TypeNotFound' ? 'notFound' : 'invalid', error.message);
  }
}

/** Throws `ValueTooLarge` where Sui's JSON-RPC gives up on a value too. */
export function decodeTyped(state: StateReader, { type, bytes }: TypedBytes, limit?: number): DecodedValue {
  const layout = layoutOf(state, type);
  checkAnnotatedSize(bytes, layout, limit);
  return decodeValue(bytes, layout);
}

/** The value of an object or an event. */
export function decodeContents(
  state: StateReader,
  { type, contents }: { readonly type: StructTag; readonly contents: Uint8Array },
): DecodedDatatype {
  return decodeTyped(state, { type, bytes: contents }) as DecodedDatatype;
}

/** The framework's one-field structs that replies show as their content. */
export type Wrapper = 'String' | 'TypeName' | 'Url' | 'ID' | 'UID' | 'Option' | 'Balance';

const WRAPPERS = new Map<Address, ReadonlyMap<string, Wrapper>>([
  [
    MOVE_STDLIB,
    new Map([
      ['string::String', 'String'],
      ['ascii::String', 'String'],
      ['type_name::TypeName', 'TypeName'],
      ['option::Option', 'Option'],
    ]),
  ],
  [
    SUI_FRAMEWORK,
    new Map([
      ['url::Url', 'Url'],
      ['object::ID', 'ID'],
      ['object::UID', 'UID'],
      ['balance::Balance', 'Balance'],
    ]),
  ],
]);

export function wrapperOf(type: StructTag): Wrapper | undefined {
  return WRAPPERS.get(type.address)?.get(`${type.module}::${type.name}`);
}

export function onlyField(value: DecodedDatatype): DecodedValue {
  return value.fields.values().next().value as DecodedValue;
}

/** What lies at the bottom of nested one-field structs: the bytes of a `Url`, the address of a `UID`. */
export function innermost(value: DecodedValue): DecodedValue {
  return isDatatype(value) ? innermost(onlyField(value)) : value;
}

export function optionValue(option: DecodedDatatype): DecodedValue | undefined {
  return (onlyField(option) as DecodedValue[] | Uint8Array)[0];
}

/** `undefined` when the bytes of a string are not UTF-8, which unchecked simulations can bring about. */
export function textOf(value: DecodedValue): string | undefined {
  const bytes = innermost(value) as Uint8Array;
  return isUtf8(bytes) ? asBuffer(bytes).toString('utf8') : undefined;
}

/** The JSON of gRPC, GraphQL and Display: bytes in base64, and a variant's name under `@variant`. */
export function moveJson(value: DecodedValue): Json {
  if (typeof value === 'bigint') return String(value);
  if (typeof value !== 'object') return value;
  if (value instanceof Uint8Array) return toBase64(value);
  if (Array.isArray(value)) return value.map(moveJson);
  switch (wrapperOf(value.type)) {
    case 'String':
    case 'TypeName':
    case 'Url':
      return asBuffer(innermost(value) as Uint8Array).toString('utf8');
    case 'ID':
    case 'UID':
    case 'Balance':
      return moveJson(innermost(value));
    case 'Option': {
      const inner = optionValue(value);
      return inner === undefined ? null : moveJson(inner);
    }
    default: {
      const fields = Array.from(value.fields, ([name, field]): [string, Json] => [name, moveJson(field)]);
      return Object.fromEntries(value.variant ? [['@variant', value.variant.name], ...fields] : fields);
    }
  }
}
