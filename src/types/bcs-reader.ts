import { isUtf8 } from 'node:buffer';
import { ADDRESS_LENGTH, type Address } from './address.js';
import { digestToBase58 } from './base58.js';
import { asBuffer } from './bytes.js';
import { DIGEST_LENGTH, type Digest } from './digest.js';

/** The messages are those of Rust's `bcs` crate, which Sui passes on to clients. */
export class BcsError extends Error {
  override readonly name = 'BcsError';
}

const MAX_SEQUENCE_LENGTH = 2 ** 31 - 1;
const SHORT_VECTOR_LENGTH = 16;

/** Reads canonical BCS only. The SDK's reader is lenient, and would accept bytes that Sui refuses. */
export class BcsReader {
  readonly #buffer: Buffer;
  offset = 0;

  constructor(bytes: Uint8Array) {
    this.#buffer = asBuffer(bytes);
  }

  get remaining(): number {
    return this.#buffer.length - this.offset;
  }

  #take(length: number): number {
    const start = this.offset;
    if (length > this.#buffer.length - start) throw new BcsError('unexpected end of input');
    this.offset = start + length;
    return start;
  }

  u8(): number {
    return this.#buffer[this.#take(1)] as number;
  }

  u16(): number {
    return this.#buffer.readUInt16LE(this.#take(2));
  }

  u32(): number {
    return this.#buffer.readUInt32LE(this.#take(4));
  }

  u64(): bigint {
    return this.#buffer.readBigUInt64LE(this.#take(8));
  }

  u128(): bigint {
    return this.u64() | (this.u64() << 64n);
  }

  u256(): bigint {
    return this.u128() | (this.u128() << 128n);
  }

  bool(): boolean {
    const byte = this.u8();
    if (byte > 1) throw new BcsError('expected boolean');
    return byte === 1;
  }

  uleb(): number {
    let value = 0;
    for (let scale = 1; scale <= 2 ** 28; scale *= 128) {
      const byte = this.u8();
      value += (byte & 0x7f) * scale;
      if (byte >= 0x80) continue;
      if (byte === 0 && scale > 1) throw new BcsError('ULEB128 encoding was not minimal in size');
      if (value <= 0xffff_ffff) return value;
    }
    throw new BcsError('ULEB128-encoded integer did not fit in the target size');
  }

  /** The length of a sequence. */
  length(): number {
    const length = this.uleb();
    if (length > MAX_SEQUENCE_LENGTH) throw new BcsError(`exceeded max sequence length: ${length}`);
    return length;
  }

  /** The index of one of an enum's `count` variants. */
  variant(count: number): number {
    const index = this.uleb();
    if (index >= count) {
      throw new BcsError(`invalid value: integer \`${index}\`, expected variant index 0 <= i < ${count}`);
    }
    return index;
  }

  /** The name of a variant, from the enum's names in order. */
  variantOf<Name>(names: readonly Name[]): Name {
    return names[this.variant(names.length)] as Name;
  }

  /** A view of the input, not a copy. */
  fixedBytes(length: number): Uint8Array {
    return this.#buffer.subarray(this.#take(length), this.offset);
  }

  /** A view of the input, not a copy. */
  bytes(): Uint8Array {
    return this.fixedBytes(this.length());
  }

  string(): string {
    const start = this.#take(this.length());
    const text = this.#buffer.toString('utf8', start, this.offset);
    // Decoding leaves this character for whatever is malformed.
    if (text.includes('\ufffd') && !isUtf8(this.#buffer.subarray(start, this.offset))) {
      throw new BcsError('malformed utf8');
    }
    return text;
  }

  address(): Address {
    return `0x${this.#buffer.toString('hex', this.#take(ADDRESS_LENGTH), this.offset)}`;
  }

  digest(): Digest {
    const length = this.length();
    const start = this.#take(length);
    if (length !== DIGEST_LENGTH) {
      throw new BcsError(`invalid length ${length}, expected an array of size ${DIGEST_LENGTH}`);
    }
    return digestToBase58(this.#buffer, start);
  }

  vector<Element>(read: (reader: BcsReader) => Element): Element[] {
    const length = this.length();
    // An array that grows by `push` takes room for 17. A long one is not sized, since its length may be a lie.
    const elements = new Array<Element>(length <= SHORT_VECTOR_LENGTH ? length : 0);
    for (let index = 0; index < length; index++) elements[index] = read(this);
    return elements;
  }

  option<Value>(read: (reader: BcsReader) => Value): Value | undefined {
    const tag = this.u8();
    if (tag > 1) throw new BcsError('expected option type');
    return tag === 1 ? read(this) : undefined;
  }

  expectEnd(): void {
    if (this.remaining > 0) throw new BcsError('remaining input');
  }
}

/** Reads one value that must fill `bytes`. */
export function decodeBcs<Value>(bytes: Uint8Array, read: (reader: BcsReader) => Value): Value {
  const reader = new BcsReader(bytes);
  const value = read(reader);
  reader.expectEnd();
  return value;
}
