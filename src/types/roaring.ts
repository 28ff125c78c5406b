// Sui names the signers of a checkpoint, and of a multisig in the legacy format, in a Roaring bitmap.
// For a few small numbers it has one shape: a header and a single sorted array.
import { encodeBcs } from './bcs-writer.js';
import { asBuffer } from './bytes.js';

const COOKIE = 12_346;
const HEADER_LENGTH = 16;

export function encodeRoaring(sorted: readonly number[]): Uint8Array {
  return encodeBcs((writer) => {
    writer.u32(COOKIE).u32(sorted.length > 0 ? 1 : 0);
    if (sorted.length > 0)
      writer
        .u16(0)
        .u16(sorted.length - 1)
        .u32(HEADER_LENGTH);
    for (const number of sorted) writer.u16(number);
  });
}

/** `undefined` for a bitmap that is empty or of another shape. */
export function decodeRoaring(bytes: Uint8Array): number[] | undefined {
  const view = asBuffer(bytes);
  const isOneArray =
    view.length > HEADER_LENGTH &&
    view.readUInt32LE(0) === COOKIE &&
    view.readUInt32LE(4) === 1 &&
    view.readUInt16LE(8) === 0 &&
    view.length === HEADER_LENGTH + 2 * (view.readUInt16LE(10) + 1);
  if (!isOneArray) return undefined;
  return Array.from({ length: view.readUInt16LE(10) + 1 }, (_, at) =>
    view.readUInt16LE(HEADER_LENGTH + 2 * at),
  );
}
