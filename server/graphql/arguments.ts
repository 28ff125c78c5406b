// Readers turn arguments into the node's values, and refuse any that the resolver has not asked for.
import { nameProblem } from '../../src/queries/names.js';
import { type Address, parseAddress } from '../../src/types/address.js';
import { parseBase58 } from '../../src/types/base58.js';
import { parseBase64 } from '../../src/types/bytes.js';
import { DIGEST_LENGTH, type Digest } from '../../src/types/digest.js';
import { isIdentifier, type StructTag, type TypeTag } from '../../src/types/type-tag.js';
import { parseTypeTag, TypeSyntaxError } from '../../src/types/type-tag-parser.js';
import { malformed, unsupported } from './errors.js';

export interface Reader<Value> {
  /** `path` names the argument, for errors. */
  (value: unknown, path: string): Value;
  /** The fields that it knows of an input object. */
  readonly shape?: Shape | undefined;
}

export type Shape = Readonly<Record<string, Reader<unknown>>>;
export type ValuesOf<Fields extends Shape> = { readonly [Name in keyof Fields]: ReturnType<Fields[Name]> };

export function readShape<Fields extends Shape>(
  shape: Fields,
  given: object,
  path: string,
): ValuesOf<Fields> {
  const values = new Map(Object.entries(given));
  for (const [name, value] of values) {
    if (value !== null && !Object.hasOwn(shape, name)) throw unsupported(`The argument ${path}.${name}`);
  }
  const entries = Object.entries(shape).map(([name, read]) => [
    name,
    read(values.get(name), `${path}.${name}`),
  ]);
  return Object.fromEntries(entries);
}

export function record<Fields extends Shape>(shape: Fields): Reader<ValuesOf<Fields>> {
  return Object.assign((value: unknown, path: string) => readShape(shape, value as object, path), { shape });
}

/** An input object that is left out reads as one with no fields. */
export function optionalRecord<Fields extends Shape>(shape: Fields): Reader<ValuesOf<Fields>> {
  return Object.assign((value: unknown, path: string) => readShape(shape, value ?? {}, path), { shape });
}

export function optional<Value>(read: Reader<Value>): Reader<Value | undefined> {
  return (value, path) => (value === undefined || value === null ? undefined : read(value, path));
}

export function list<Value>(read: Reader<Value>): Reader<Value[]> {
  const readAll = (values: unknown, path: string): Value[] =>
    (values as unknown[]).map((each) => read(each, path));
  return Object.assign(readAll, { shape: read.shape });
}

export function oneOf<const Name extends string>(...names: readonly Name[]): Reader<Name> {
  return (value, path) => {
    if (!names.includes(value as Name)) throw unsupported(`The value ${value} of ${path}`);
    return value as Name;
  };
}

// The executor has checked the built-in scalars. Those of Sui arrive as the client wrote them.

export const text: Reader<string> = (value) => value as string;
export const flag: Reader<boolean> = (value) => value as boolean;
export const json: Reader<unknown> = (value) => value;

export const count: Reader<number> = (value) => {
  if ((value as number) < 0) throw malformed('Int', 'Invalid number');
  return value as number;
};

export const uint53: Reader<number> = (value) => {
  if (typeof value !== 'number' || !Number.isInteger(value) || value < 0 || value >= 2 ** 64) {
    throw malformed('UInt53', 'Expected an unsigned integer.');
  }
  return value;
};

export const version: Reader<bigint> = (value, path) => BigInt(uint53(value, path));

export const base64: Reader<Uint8Array> = (value) => {
  const bytes = typeof value === 'string' ? parseBase64(value) : undefined;
  if (!bytes) throw malformed('Base64', 'Invalid Base64');
  return bytes;
};

function addressProblem(value: unknown): string {
  if (typeof value !== 'string') return 'Expected a string';
  if (!value.startsWith('0x'))
    return `Missing '0x' prefix while parsing SuiAddress: ${JSON.stringify(value)}`;
  const digits = value.slice(2);
  return digits.length === 0 || digits.length > 64
    ? `Expected between 1 and 64 hexadecimal digits (32 bytes), received ${digits.length}`
    : `Invalid hexadecimal character at offset ${digits.search(/[^0-9a-f]/i) + 2}`;
}

export const address: Reader<Address> = (value) => {
  const parsed = typeof value === 'string' && value.startsWith('0x') ? parseAddress(value) : undefined;
  if (!parsed) throw malformed('SuiAddress', addressProblem(value));
  return parsed;
};

export const digest: Reader<Digest> = (value) => {
  const bytes = parseBase58(value as string);
  if (!bytes) throw malformed('String', `Invalid Base58: ${value}`);
  if (bytes.length !== DIGEST_LENGTH) {
    throw malformed('String', `Expected digest to be ${DIGEST_LENGTH}B, but got ${bytes.length}B`);
  }
  return value as Digest;
};

export const domainName: Reader<string> = (value) => {
  const problem = nameProblem(value as string);
  if (problem) throw malformed('String', problem);
  return value as string;
};

function parsedType(value: unknown): TypeTag | undefined {
  try {
    return parseTypeTag(value as string);
  } catch (error) {
    if (error instanceof TypeSyntaxError) return undefined;
    throw error;
  }
}

export const moveType: Reader<TypeTag> = (value) => {
  const type = parsedType(value);
  if (type) return type;
  throw malformed(
    'String',
    'Invalid type, expected: package::module::type[<type_params, ...>] or primitive type',
  );
};

/** `package` and up to `maxNames` names after it, with the address in its long form. */
function parsedPath(value: unknown, maxNames: number): string | undefined {
  const [first = '', ...names] = (value as string).split('::');
  const packageId = first.startsWith('0x') ? parseAddress(first) : undefined;
  return packageId && names.length <= maxNames && names.every(isIdentifier)
    ? [packageId, ...names].join('::')
    : undefined;
}

export const moduleFilter: Reader<string> = (value) => {
  const path = parsedPath(value, 1);
  if (!path) throw malformed('String', 'Invalid filter format, expected: package[::module]');
  return path;
};

export const functionFilter: Reader<string> = (value) => {
  const path = parsedPath(value, 2);
  if (!path) throw malformed('String', 'Invalid filter, expected: package[::module[::function]]');
  return path;
};

/** A `package` or a `package::module`, or a type, which without type arguments stands for its instances too. */
export type TypeFilter = string | StructTag;

export const typeFilter: Reader<TypeFilter> = (value) => {
  const type = parsedType(value);
  const filter = type?.kind === 'struct' ? type : parsedPath(value, 1);
  if (filter) return filter;
  throw malformed('String', 'Invalid filter format, expected: package[::module[::type[<type_params, ...>]]]');
};

export function countGiven(...values: readonly unknown[]): number {
  return values.filter((value) => value !== undefined).length;
}
