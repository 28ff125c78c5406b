import { ADDRESS_LENGTH, type Address } from './address.js';
import { type Digest, digestToBytes } from './digest.js';
import { remembering } from './remembering.js';

const LOW_64 = 2n ** 64n - 1n;
const LOW_128 = 2n ** 128n - 1n;

/** A transaction's digest goes into each object that it writes, its effects and its checkpoint. */
const bytesOfDigest = remembering(digestToBytes);

export class BcsWriter {
  #buffer: Buffer = Buffer.allocUnsafeSlow(512);
  length = 0;

  #reserve(size: number): number {
    const start = this.length;
    this.length = start + size;
    if (this.length > this.#buffer.length) {
      const larger = Buffer.allocUnsafeSlow(this.length * 2);
      this.#buffer.copy(larger, 0, 0, start);
      this.#buffer = larger;
    }
    return start;
  }

  u8(value: number): this {
    const offset = this.#reserve(1);
    this.#buffer[offset] = value;
    return this;
  }

  u16(value: number): this {
    const offset = this.#reserve(2);
    this.#buffer.writeUInt16LE(value, offset);
    return this;
  }

  u32(value: number): this {
    const offset = this.#reserve(4);
    this.#buffer.writeUInt32LE(value, offset);
    return this;
  }

  u64(value: bigint | number): this {
    const offset = this.#reserve(8);
    this.#buffer.writeBigUInt64LE(BigInt(value), offset);
    return this;
  }

  u128(value: bigint): this {
    return this.u64(value & LOW_64).u64(value >> 64n);
  }

  u256(value: bigint): this {
    return this.u128(value & LOW_128).u128(value >> 128n);
  }

  bool(value: boolean): this {
    return this.u8(value ? 1 : 0);
  }

  /** A length or a variant index. */
  uleb(value: number): this {
    let rest = value;
    for (; rest >= 0x80; rest >>>= 7) this.u8((rest & 0x7f) | 0x80);
    return this.u8(rest);
  }

  fixedBytes(bytes: Uint8Array): this {
    const offset = this.#reserve(bytes.length);
    this.#buffer.set(bytes, offset);
    return this;
  }

  bytes(bytes: Uint8Array): this {
    return this.uleb(bytes.length).fixedBytes(bytes);
  }

  string(text: string): this {
    const size = Buffer.byteLength(text);
    const offset = this.uleb(size).#reserve(size);
    this.#buffer.write(text, offset);
    return this;
  }

  address(address: Address): this {
    const offset = this.#reserve(ADDRESS_LENGTH);
    const written = this.#buffer.write(address.slice(2), offset, ADDRESS_LENGTH, 'hex');
    if (written !== ADDRESS_LENGTH) throw new TypeError(`Not a normalised address: ${address}`);
    return this;
  }

  digest(digest: Digest): this {
    return this.bytes(bytesOfDigest(digest));
  }

  vector<Element>(elements: readonly Element[], write: (writer: BcsWriter, element: Element) => void): this {
    this.uleb(elements.length);
    for (const element of elements) write(this, element);
    return this;
  }

  option<Value>(value: Value | undefined, write: (writer: BcsWriter, value: Value) => void): this {
    this.bool(value !== undefined);
    if (value !== undefined) write(this, value);
    return this;
  }

  /** A copy of what has been written. */
  toBytes(): Uint8Array {
    const bytes = Buffer.allocUnsafe(this.length);
    this.#buffer.copy(bytes, 0, 0, this.length);
    return bytes;
  }
}

const idleWriters: BcsWriter[] = [];

/** Prefer this to `new BcsWriter()`: it reuses scratch space. */
export function encodeBcs(write: (writer: BcsWriter) => void): Uint8Array {
  const writer = idleWriters.pop() ?? new BcsWriter();
  write(writer);
  const bytes = writer.toBytes();
  writer.length = 0;
  idleWriters.push(writer);
  return bytes;
}
