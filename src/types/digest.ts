import { parseBase58, toBase58 } from './base58.js';
import { blake2b256 } from './blake2b.js';

export { blake2b256 };

/** 32 bytes in base58, as every transport prints them. */
export type Digest = string;

export const DIGEST_LENGTH = 32;
const MAX_DIGEST_TEXT_LENGTH = 44;

/** Sui hashes a value's BCS behind the name of its Rust type. */
export function digestOf(typeName: string, bcs: Uint8Array): Digest {
  return toBase58(blake2b256(Buffer.from(`${typeName}::`), bcs));
}

export function digestFromBytes(bytes: Uint8Array): Digest {
  return toBase58(bytes);
}

export function digestToBytes(digest: Digest): Uint8Array {
  const bytes = parseBase58(digest);
  if (bytes?.length !== DIGEST_LENGTH) throw new TypeError(`Not a 32-byte base58 digest: ${digest}`);
  return bytes;
}

export function isDigest(text: string): boolean {
  return text.length <= MAX_DIGEST_TEXT_LENGTH && parseBase58(text)?.length === DIGEST_LENGTH;
}

/** Byte order, which is how Sui sorts digests. The alphabet ascends, and a longer text is a larger number. */
export function compareDigests(left: Digest, right: Digest): number {
  const a = left.padStart(MAX_DIGEST_TEXT_LENGTH, '1');
  const b = right.padStart(MAX_DIGEST_TEXT_LENGTH, '1');
  return a < b ? -1 : a > b ? 1 : 0;
}

function filled(byte: number): Digest {
  return toBase58(new Uint8Array(DIGEST_LENGTH).fill(byte));
}

export const ZERO_DIGEST: Digest = filled(0);
/** What Sui shows in place of the digest of a deleted object. */
export const DELETED_OBJECT_DIGEST: Digest = filled(99);
/** What Sui shows in place of the digest of a wrapped object. */
export const WRAPPED_OBJECT_DIGEST: Digest = filled(88);
/** What Sui shows in place of the digest of an input of a cancelled transaction. */
export const CANCELLED_OBJECT_DIGEST: Digest = filled(77);

/** A chain's short identifier: the first four bytes of its genesis checkpoint's digest, in hex. */
export function shortChainId(chain: Digest): string {
  return Buffer.from(digestToBytes(chain).subarray(0, 4)).toString('hex');
}
