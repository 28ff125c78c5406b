import { type Address, parseAddress } from '../../src/types/address.js';
import { type Digest, isDigest } from '../../src/types/digest.js';
import type { StructTag, TypeTag } from '../../src/types/type-tag.js';
import { parseStructTag, parseTypeTag, TypeSyntaxError } from '../../src/types/type-tag-parser.js';
import { invalidField, missingField, StatusError } from './status.js';

// Each reader takes the path of a field in the request, and words its error with the path's last name.

function nameOf(field: string): string {
  return field.slice(field.lastIndexOf('.') + 1);
}

export function required<Value>(field: string, value: Value | undefined): Value {
  if (value === undefined) throw missingField(field, `missing ${nameOf(field)}`);
  return value;
}

export function readAddress(field: string, text: string | undefined): Address {
  const address = parseAddress(required(field, text));
  if (address) return address;
  throw invalidField(
    field,
    `invalid ${nameOf(field)}: Unable to parse Address (must be hex string of length 32)`,
  );
}

/** For the few fields in which Sui takes no short form such as `0x2`. */
export function readFullAddress(field: string, text: string | undefined): Address {
  if (/^(0x)?[0-9a-fA-F]{64}$/.test(required(field, text))) return readAddress(field, text);
  throw invalidField(field, `invalid ${nameOf(field)}: an address here must have all 64 hex digits`);
}

export function readDigest(field: string, text: string | undefined): Digest {
  const digest = required(field, text);
  if (isDigest(digest)) return digest;
  throw invalidField(field, 'invalid digest: Unable to parse Digest (must be Base58 string of length 32)');
}

function readTypeWith<Type>(parse: (text: string) => Type, field: string, text: string | undefined): Type {
  try {
    return parse(required(field, text));
  } catch (error) {
    if (!(error instanceof TypeSyntaxError)) throw error;
    throw invalidField(field, `invalid ${nameOf(field)}: ${error.message}`);
  }
}

export function readType(field: string, text: string | undefined): TypeTag {
  return readTypeWith(parseTypeTag, field, text);
}

export function readStructType(field: string, text: string | undefined): StructTag {
  return readTypeWith(parseStructTag, field, text);
}

/** Reports a fault anywhere inside a message as a fault of the field that holds it, as Sui does. */
export function readWithin<Value>(field: string, subject: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof StatusError && error.violation)) throw error;
    const { violation, message } = error;
    throw invalidField(
      field,
      `invalid ${subject}: error converting from protobuf: field: ${violation.field} reason: ${violation.reason} description: ${message}`,
    );
  }
}
