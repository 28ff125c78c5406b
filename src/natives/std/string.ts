import { isUtf8 } from 'node:buffer';
import { moveAbort, type NativeModule, vectorToBytes } from '../../vm/index.js';

const BASE_COST = 52;
const COST_PER_BYTE = 2;
const MICROSECONDS_PER_BYTE = { check: 0.003, search: 0.008 } as const;
const REVERSED_RANGE = 1;

/** Knuth-Morris-Pratt: gas pays for the pattern and the text up to the match, so the work must be no more. */
function indexOf(text: readonly number[], pattern: readonly number[]): number {
  const borders = new Int32Array(pattern.length + 1).fill(-1);
  const extend = (matched: number, byte: number | undefined): number => {
    let length = matched;
    while (length >= 0 && pattern[length] !== byte) length = borders[length] as number;
    return length + 1;
  };
  for (let index = 0; index < pattern.length; index++) {
    borders[index + 1] = extend(borders[index] as number, pattern[index]);
  }
  for (let end = 0, matched = 0; end <= text.length; matched = extend(matched, text[end++])) {
    if (matched === pattern.length) return end - matched;
  }
  return text.length;
}

export const stringNatives: NativeModule = {
  internal_check_utf8(call, bytes: number[]): boolean {
    call.charge(BASE_COST + COST_PER_BYTE * bytes.length);
    call.meter.host.work(MICROSECONDS_PER_BYTE.check * bytes.length, 'checking UTF-8');
    return isUtf8(vectorToBytes(bytes));
  },

  internal_is_char_boundary(call, bytes: number[], index: bigint): boolean {
    call.charge(BASE_COST);
    const byte = bytes[Number(index)];
    return byte === undefined ? Number(index) === bytes.length : (byte & 0xc0) !== 0x80;
  },

  internal_sub_string(call, bytes: number[], start: bigint, end: bigint): number[] {
    call.charge(BASE_COST);
    if (end < start) throw moveAbort(REVERSED_RANGE);
    // Sui charges the base cost a second time.
    call.charge(BASE_COST + COST_PER_BYTE * Number(end - start));
    return bytes.slice(Number(start), Number(end));
  },

  internal_index_of(call, text: number[], pattern: number[]): bigint {
    call.charge(BASE_COST + COST_PER_BYTE * pattern.length);
    const position = indexOf(text, pattern);
    call.charge(COST_PER_BYTE * position);
    call.meter.host.work(MICROSECONDS_PER_BYTE.search * (pattern.length + position), 'searching strings');
    return BigInt(position);
  },
};
