import { wrapperOf } from '../../src/queries/move-values.js';
import { type Address, addressFromBytes, parseAddress } from '../../src/types/address.js';
import { type BcsWriter, encodeBcs } from '../../src/types/bcs-writer.js';
import type { TypeLayout } from '../../src/types/layout.js';
import { shortType } from '../../src/types/type-tag.js';
import type { IntegerKind } from '../../src/vm/index.js';
import { longFormHint } from '../long-form.js';

/** A JSON value does not fit its Move type. */
export class ArgumentError extends Error {
  override readonly name = 'ArgumentError';
}

function layoutText(layout: TypeLayout): string {
  if (layout.kind === 'vector') return `vector<${layoutText(layout.element)}>`;
  return 'type' in layout ? shortType(layout.type) : layout.kind;
}

function mismatch(value: unknown, layout: TypeLayout, hint = ''): never {
  throw new ArgumentError(
    `Unexpected arg ${JSON.stringify(value).slice(0, 200)} for expected type ${layoutText(layout)}${hint}`,
  );
}

function isByte(value: unknown): value is number {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) <= 255;
}

function addressFrom(value: unknown): Address {
  if (Array.isArray(value) && value.length === 32 && value.every(isByte))
    return addressFromBytes(Uint8Array.from(value));
  const text = typeof value === 'string' ? value.trim().toLowerCase() : '';
  const address = text.startsWith('0x') && text.length === 66 ? parseAddress(text) : undefined;
  return (
    address ?? mismatch(value, { kind: 'address' }, `, which takes 0x and 64 hex digits${longFormHint(text)}`)
  );
}

function writeInteger(writer: BcsWriter, value: unknown, kind: IntegerKind): void {
  const isSmall = kind === 'u8' || kind === 'u16' || kind === 'u32';
  if (typeof value === 'number' && !isSmall) mismatch(value, { kind }, ', which takes a string');
  const text = typeof value === 'number' || typeof value === 'string' ? String(value) : '';
  const number = /^(\d{1,80}|0x[0-9a-f]{1,80})$/i.test(text) ? BigInt(text) : undefined;
  if (number === undefined || number >> BigInt(kind.slice(1)) > 0n) mismatch(value, { kind });
  if (isSmall) writer[kind](Number(number));
  else writer[kind](number);
}

function writeVector(writer: BcsWriter, value: unknown, layout: TypeLayout & { kind: 'vector' }): void {
  const { element } = layout;
  if (Array.isArray(value)) {
    writer.vector(value, (_, each) => write(writer, each, element));
    return;
  }
  if (typeof value !== 'string' || element.kind !== 'u8') mismatch(value, layout);
  if (value.startsWith('0x') && !/^0x([0-9a-fA-F]{2})*$/.test(value))
    mismatch(value, layout, ': the hex is malformed');
  writer.bytes(value.startsWith('0x') ? Buffer.from(value.slice(2), 'hex') : Buffer.from(value));
}

function writeStruct(writer: BcsWriter, value: unknown, layout: TypeLayout & { kind: 'struct' }): void {
  const [only, ...others] = layout.fields;
  if (typeof value === 'string' && wrapperOf(layout.type) === 'String') {
    writer.bytes(Buffer.from(value));
  } else if (typeof value === 'object' && !Array.isArray(value)) {
    for (const field of layout.fields) {
      if (!Object.hasOwn(value as object, field.name)) {
        throw new ArgumentError(`Missing field ${field.name} for struct ${shortType(layout.type)}`);
      }
      write(writer, (value as Record<string, unknown>)[field.name], field.layout);
    }
  } else if (only && others.length === 0) {
    write(writer, value, only.layout);
  } else {
    mismatch(value, layout);
  }
}

function write(writer: BcsWriter, value: unknown, layout: TypeLayout): void {
  if (value === null) throw new ArgumentError('Null not allowed.');
  if (layout.kind === 'vector') writeVector(writer, value, layout);
  else if (layout.kind === 'struct') writeStruct(writer, value, layout);
  else if (layout.kind === 'address') writer.address(addressFrom(value));
  else if (layout.kind === 'bool' && typeof value === 'boolean') writer.bool(value);
  else if (layout.kind === 'bool' || layout.kind === 'signer' || layout.kind === 'enum')
    mismatch(value, layout);
  else writeInteger(writer, value, layout.kind);
}

/**
 * Sui's rules for Move values in requests: integers above u32 are strings, a string may stand for bytes,
 * and a struct with one field may be given as that field. So an option is an array.
 */
export function encodeJsonArgument(value: unknown, layout: TypeLayout): Uint8Array {
  return encodeBcs((writer) => write(writer, value, layout));
}
