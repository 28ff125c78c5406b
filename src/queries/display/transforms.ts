import { isUtf8 } from 'node:buffer';
import { asBuffer, toBase64, toHex } from '../../types/bytes.js';
import { type Json, type Wrapper, wrapperOf } from '../move-values.js';
import { type Budget, FieldError } from './limits.js';
import type { Transform } from './parser.js';
import { type Datatype, elementAt, serialized, type Value } from './value.js';

/** A value that has a text form. */
type Atom = Extract<Value, { value: unknown }>;

/** The last millisecond that Sui's calendar can print. */
const MAX_TIMESTAMP_MS = 8_210_266_876_799_999n;

function wrapper(value: Value): Wrapper | undefined {
  return value.kind === 'datatype' && !value.isLiteral ? wrapperOf(value.type) : undefined;
}

function wrapped(value: Value): Value {
  return (value as Datatype).fields[0]?.[1] as Value;
}

export function withoutOption(value: Value): Value | undefined {
  return wrapper(value) === 'Option' ? elementAt(wrapped(value), 0) : value;
}

export function atomOf(value: Value): Atom | undefined {
  if (value.kind === 'vector') {
    if (value.element.kind !== 'u8') return undefined;
    return { kind: 'bytes', value: Uint8Array.from(value.elements, (byte) => Number((byte as Atom).value)) };
  }
  if (value.kind !== 'datatype') return value;
  const name = wrapper(value);
  return name && name !== 'Option' && name !== 'Balance' ? atomOf(wrapped(value)) : undefined;
}

function invalid(reason: string): never {
  throw new FieldError(`Invalid transform: ${reason}`);
}

function textOf({ value }: Atom): string {
  if (!(value instanceof Uint8Array)) return String(value);
  return isUtf8(value) ? asBuffer(value).toString('utf8') : invalid('expected utf8 bytes');
}

function base64(bytes: Uint8Array, modifiers: readonly string[]): string {
  const standard = toBase64(bytes);
  const text = modifiers.includes('url') ? standard.replaceAll('+', '-').replaceAll('/', '_') : standard;
  return modifiers.includes('nopad') ? text.replaceAll('=', '') : text;
}

function percentEncoded(bytes: Uint8Array): string {
  return asBuffer(bytes)
    .toString('latin1')
    .replace(/[^\w.~-]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`);
}

function timestamp({ value }: Atom): string {
  if (typeof value !== 'bigint' || value > MAX_TIMESTAMP_MS)
    invalid('expected unix timestamp in milliseconds');
  return new Date(Number(value)).toISOString().replace('.000Z', 'Z').replace(/^\+0/, '+');
}

export function transformed(value: Value, transform: Transform | undefined): string {
  const { name, modifiers } = transform ?? { name: 'str', modifiers: [] };
  if (name === 'bcs') return base64(serialized(value).bytes, modifiers);
  if (name === 'json') invalid("unexpected 'json' in string");
  const atom = atomOf(value);
  if (!atom)
    invalid(`unexpected ${value.kind !== 'datatype' ? 'vector' : value.variant ? 'enum' : 'struct'}`);
  if (name === 'ts') return timestamp(atom);
  if (name === 'url' && atom.kind === 'bytes') return percentEncoded(atom.value);
  if (name === 'str' || name === 'url') return textOf(atom);
  const bytes = atom.kind === 'bytes' ? atom.value : serialized(atom).bytes;
  if (name === 'base64') return base64(bytes, modifiers);
  return toHex(typeof atom.value === 'bigint' ? Uint8Array.from(bytes).reverse() : bytes);
}

/** The same form as `moveJson`, but charged for as it grows, and open to literals. */
export function jsonOf(value: Value, budget: Budget): Json {
  budget.output(',');
  switch (value.kind) {
    case 'bool':
      return value.value;
    case 'u8':
    case 'u16':
    case 'u32':
      return Number(value.value);
    case 'bytes':
      return budget.output(toBase64(value.value));
    case 'vector':
      return value.elements.map((element) => jsonOf(element, budget));
    case 'datatype':
      return datatypeJson(value, budget);
    default:
      return budget.output(String(value.value));
  }
}

function datatypeJson(value: Datatype, budget: Budget): Json {
  const atom = atomOf(value);
  if (atom) return budget.output(textOf(atom));
  if (wrapper(value)) {
    const inner = wrapper(value) === 'Option' ? withoutOption(value) : wrapped(value);
    return inner ? jsonOf(inner, budget) : null;
  }
  const { variant } = value;
  const fields = value.fields.map(([name, field]): [string, Json] => [
    budget.output(name),
    jsonOf(field, budget),
  ]);
  return Object.fromEntries(variant ? [['@variant', variant.name ?? variant.index], ...fields] : fields);
}
