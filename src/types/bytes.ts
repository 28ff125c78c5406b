/** A view, not a copy. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function toHex(bytes: Uint8Array): string {
  return asBuffer(bytes).toString('hex');
}

export function toBase64(bytes: Uint8Array): string {
  return asBuffer(bytes).toString('base64');
}

/** `undefined` unless the text is canonical padded base64; `Buffer.from` alone skips what it cannot read. */
export function parseBase64(text: string): Uint8Array | undefined {
  const bytes = Buffer.from(text, 'base64');
  return bytes.toString('base64') === text ? bytes : undefined;
}

export function bytesEqual(left: Uint8Array, right: Uint8Array): boolean {
  return Buffer.compare(left, right) === 0;
}

const SLAB_SIZE = 16_384;
let slab = Buffer.alloc(0);
let slabUsed = 0;

/**
 * A copy for the ledger to keep. An ordinary small Buffer holds on to 8 KiB of Node's pool, nearly all
 * of it scratch; these share their memory only with each other.
 */
export function lastingCopy(bytes: Uint8Array): Uint8Array {
  if (bytes.length > SLAB_SIZE / 4) return Buffer.from(bytes);
  if (bytes.length > slab.length - slabUsed) {
    slab = Buffer.alloc(SLAB_SIZE);
    slabUsed = 0;
  }
  const copy = slab.subarray(slabUsed, slabUsed + bytes.length);
  slabUsed += bytes.length;
  copy.set(bytes);
  return copy;
}

/** A copy that holds on to no slab, for bytes that outlast those they were stored beside. */
export function unsharedCopy(bytes: Uint8Array): Uint8Array {
  const copy = Buffer.allocUnsafeSlow(bytes.length);
  copy.set(bytes);
  return copy;
}
