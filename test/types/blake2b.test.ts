import { blake2b } from '@noble/hashes/blake2.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inWebAssembly } from '../../src/types/blake2b.js';

const hash = inWebAssembly();

test('the WebAssembly agrees with @noble/hashes at the edges of a block and of its buffer', () => {
  const length = fc
    .tuple(fc.constantFrom(1, 128, 256, 16_384, 32_768), fc.integer({ min: -1, max: 1 }))
    .map(([edge, offset]) => edge + offset);
  fc.assert(
    fc.property(fc.array(length, { maxLength: 4 }), fc.nat(255), (lengths, salt) => {
      const parts = lengths.map((size) =>
        Uint8Array.from({ length: size }, (_, index) => salt + (index % 251)),
      );
      expect(hash(parts)).toEqual(blake2b(Buffer.concat(parts), { dkLen: 32 }));
    }),
    { seed: 1, numRuns: 100 },
  );
});

test('a result is not overwritten by the next', () => {
  const first = hash([Uint8Array.of(1)]);
  hash([Uint8Array.of(2)]);
  expect(first).toEqual(blake2b(Uint8Array.of(1), { dkLen: 32 }));
});
