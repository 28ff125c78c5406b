import type { ErrorObject } from 'ajv';
import { type Address, parseAddress } from '../../src/types/address.js';
import { parseBase64 } from '../../src/types/bytes.js';
import { type Digest, isDigest } from '../../src/types/digest.js';
import type { StructTag } from '../../src/types/type-tag.js';
import { parseStructTag, TypeSyntaxError } from '../../src/types/type-tag-parser.js';
import { longFormHint } from '../long-form.js';
import { invalidRequest, malformedParams } from './errors.js';
import { MAX_PAGE_SIZE } from './limits.js';
import { camelCase, strayName } from './stray-params.js';
import { validatorOf } from './validators.js';

export type U64Input = string | number;

const MAX_U64 = 2n ** 64n - 1n;

function describe({ instancePath, keyword, params, message, parentSchema, data }: ErrorObject): string {
  const place = instancePath.slice(1).replaceAll('/', '.');
  const member = (name: unknown): string => `${place}${place && '.'}${String(name).slice(0, 80)}`;
  if (keyword === 'required') return `${member(params.missingProperty)} is missing`;
  if (keyword === 'additionalProperties') {
    return `${member(params.additionalProperty)} is not one of ${Object.keys(parentSchema?.properties ?? {}).join(', ')}`;
  }
  if (keyword === 'enum') return `${place} must be one of ${params.allowedValues.join(', ')}`;
  if (keyword === 'minProperties' || keyword === 'maxProperties')
    return `${place} must have exactly one member`;
  if (keyword !== 'pattern' && keyword !== 'maximum') return `${place} ${message}`;
  const expected: string | undefined = parentSchema?.description;
  return expected
    ? `${place} must be ${expected[0]?.toLowerCase()}${expected.slice(1, -1)}${expected.startsWith('An address') ? longFormHint(data) : ''}`
    : `${place} ${message}`;
}

/**
 * The parameters under the names that `openrpc/` gives them, checked. As on Sui, they come by position or
 * by name in snake or camel case; null counts as absent, and what is left over is ignored.
 * A control refuses an unknown name if one of its own is left out, since it would act on a default.
 */
export function checkedParams(method: string, given: unknown): Record<string, unknown> {
  const { names, takesMembersByName, validate } = validatorOf(method);
  const params: Record<string, unknown> = {};
  for (const [position, name] of names.entries()) {
    const named = (given ?? {}) as Record<string, unknown>;
    let value = Array.isArray(given) ? given[position] : (named[name] ?? named[camelCase(name)]);
    if (takesMembersByName && !Array.isArray(given) && Object.keys(named).length > 0) value ??= named;
    if (value !== undefined && value !== null) params[name] = value;
  }
  const stray = strayName(method, given);
  if (stray?.hidesOwn && method.startsWith('mock_')) throw malformedParams(stray.text);
  if (validate(params)) return params;
  // Among the branches of an `anyOf`, the one that got furthest is the one that was meant.
  const errors = (validate.errors ?? []).toSorted((a, b) => b.instancePath.length - a.instancePath.length);
  throw malformedParams(`${describe(errors[0] as ErrorObject)}${stray ? `; ${stray.text}` : ''}`);
}

// The functions below finish what a schema cannot check.

/** For text that its schema has passed. */
export function addressOf(text: string): Address {
  return parseAddress(text) as Address;
}

export function u64Of(input: U64Input): bigint {
  const value = BigInt(input);
  if (value > MAX_U64) throw malformedParams(`${input} does not fit in 64 bits`);
  return value;
}

/** For a position or a time, where the precision lost above 2^53 makes no difference. */
export function positionOf(input: U64Input): number {
  return Number(u64Of(input));
}

export function digestOf(text: string): Digest {
  if (!isDigest(text)) throw malformedParams(`${text} is not a digest of 32 bytes`);
  return text;
}

export function bytesOf(name: string, base64: string): Uint8Array {
  const bytes = parseBase64(base64);
  if (!bytes) throw malformedParams(`${name} must be padded base64`);
  return bytes;
}

/** Sui reads the types inside filters and names while it parses the parameters. */
export function parsing<Type>(parse: (text: string) => Type, text: string): Type {
  try {
    return parse(text);
  } catch (error) {
    throw error instanceof TypeSyntaxError ? malformedParams(error.message, { cause: error }) : error;
  }
}

export function coinTypeOf(text: string): StructTag {
  try {
    return parseStructTag(text);
  } catch (error) {
    if (!(error instanceof TypeSyntaxError)) throw error;
    throw invalidRequest(`Invalid struct type: ${text.slice(0, 200)}. Got error: ${error.reason}`, {
      cause: error,
    });
  }
}

/** Most of Sui's lists cut a large limit down, and take 0 for the default. */
export function cappedLimit(limit = 0): number {
  return limit === 0 ? MAX_PAGE_SIZE : Math.min(limit, MAX_PAGE_SIZE);
}

/** The others refuse both. */
export function strictLimit(limit: number | undefined, max: number): number {
  if (limit === 0) throw invalidRequest('Page size limit cannot be smaller than 1');
  if (limit && limit > max) throw invalidRequest(`Page size limit ${limit} exceeds max limit ${max}`);
  return limit ?? max;
}

export function withinPageSize<Item>(items: readonly Item[]): readonly Item[] {
  if (items.length > MAX_PAGE_SIZE) throw invalidRequest(`Input exceeds limit of ${MAX_PAGE_SIZE}`);
  return items;
}
