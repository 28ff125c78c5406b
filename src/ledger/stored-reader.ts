import { ADDRESS_LENGTH, type Address } from '../types/address.js';
import { BcsError, BcsReader } from '../types/bcs-reader.js';
import { DIGEST_LENGTH, type Digest } from '../types/digest.js';

const SLOTS = 4096;
const VALUE_LENGTH = 32;

/** The texts of 32-byte values that were read lately, each in the slot that its last bytes choose. */
class RecentTexts {
  readonly #values = new Uint8Array(SLOTS * VALUE_LENGTH);
  readonly #texts = new Array<string | undefined>(SLOTS).fill(undefined);

  static slotOf(bytes: Uint8Array, offset: number): number {
    const end = offset + VALUE_LENGTH;
    return (((bytes[end - 2] as number) << 8) | (bytes[end - 1] as number)) % SLOTS;
  }

  get(bytes: Uint8Array, offset: number): string | undefined {
    const slot = RecentTexts.slotOf(bytes, offset);
    const values = this.#values;
    for (let index = 0; index < VALUE_LENGTH; index++) {
      if (values[slot * VALUE_LENGTH + index] !== bytes[offset + index]) return undefined;
    }
    return this.#texts[slot];
  }

  set(bytes: Uint8Array, offset: number, text: string): string {
    const slot = RecentTexts.slotOf(bytes, offset);
    const values = this.#values;
    for (let index = 0; index < VALUE_LENGTH; index++)
      values[slot * VALUE_LENGTH + index] = bytes[offset + index] as number;
    this.#texts[slot] = text;
    return text;
  }
}

const addresses = new RecentTexts();
const digests = new RecentTexts();

/** A stored chain names the same addresses and digests again and again. This reader gives them one string each. */
export class StoredReader extends BcsReader {
  constructor(readonly source: Uint8Array) {
    super(source);
  }

  override address(): Address {
    const { source, offset } = this;
    const known = addresses.get(source, offset);
    if (known === undefined) return addresses.set(source, offset, super.address());
    this.offset += ADDRESS_LENGTH;
    return known;
  }

  override digest(): Digest {
    const { source, offset } = this;
    const known = source[offset] === DIGEST_LENGTH ? digests.get(source, offset + 1) : undefined;
    if (known === undefined) return digests.set(source, offset + 1, super.digest());
    this.offset += 1 + DIGEST_LENGTH;
    return known;
  }

  /** A u64 that fits a number. */
  count(): number {
    return this.u32() + this.u32() * 2 ** 32;
  }

  skipBytes(): void {
    const length = this.length();
    this.offset += length;
  }

  /** A value that was written as a string of bytes. */
  nested<Value>(read: (reader: BcsReader) => Value): Value {
    const end = this.length() + this.offset;
    const value = read(this);
    if (this.offset !== end) throw new BcsError('a part has the wrong length');
    return value;
  }
}

export function decodeStored<Value>(bytes: Uint8Array, read: (reader: StoredReader) => Value): Value {
  const reader = new StoredReader(bytes);
  const value = read(reader);
  reader.expectEnd();
  return value;
}
