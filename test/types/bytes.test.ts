import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeBcs } from '../../src/types/bcs-reader.js';
import { lastingCopy } from '../../src/types/bytes.js';

test('lasting copies of any size overlap neither each other nor their source', () => {
  const sizes = fc.sample(fc.nat(5000), { seed: 1, numRuns: 200 });
  const sources = sizes.map((size, index) => Buffer.alloc(size, index + 1));
  const copies = sources.map(lastingCopy);
  for (const source of sources) source.fill(0);
  expect(copies.map((copy, index) => Buffer.alloc(sizes[index], index + 1).equals(copy))).not.toContain(
    false,
  );
});

test('a BCS string may hold U+FFFD or a byte order mark, and no malformed UTF-8', () => {
  const read = (...bytes: number[]) =>
    decodeBcs(Uint8Array.of(bytes.length, ...bytes), (reader) => reader.string());
  expect(read(0xef, 0xbf, 0xbd)).toBe('\ufffd');
  expect(read(0xef, 0xbb, 0xbf, 0x61)).toBe('\ufeffa');
  for (const malformed of [
    [0xff],
    [0xc0, 0x80],
    [0xed, 0xa0, 0x80],
    [0x61, 0xe2, 0x82],
    [0xf4, 0x90, 0x80, 0x80],
  ])
    expect(() => read(...malformed)).toThrow('malformed utf8');
});
