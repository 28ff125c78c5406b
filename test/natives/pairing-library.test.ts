// @noble/curves shares no code with the library that the natives use.
import { bls12_381 } from '@noble/curves/bls12-381.js';
import { bn254 } from '@noble/curves/bn254.js';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  blsCurve,
  blsG1,
  blsG2,
  generatorOf,
  hashToG1,
  hashToG2,
  uncompressedG1,
  uncompressedG2,
} from '../../src/natives/crypto/groups/bls12381.js';
import { bn254Curve, bn254G1Generator, bn254G2Generator } from '../../src/natives/crypto/groups/bn254.js';

const SEEDED = { seed: 1, numRuns: 4 };
const scalar = fc.bigInt(1n, 2n ** 253n);
const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');

test.each([
  ['BLS12-381', bls12_381, blsCurve, () => generatorOf(blsCurve.g1), () => generatorOf(blsCurve.g2)],
  ['BN254', bn254, bn254Curve, bn254G1Generator, bn254G2Generator],
])('pairings on %s are those of another library', (_, theirs, ours, g1, g2) => {
  const property = fc.property(scalar, scalar, (a, b) => {
    const { c0, c1 } = theirs.pairing(
      theirs.G1.Point.BASE.multiplyUnsafe(a),
      theirs.G2.Point.BASE.multiplyUnsafe(b),
    );
    const expected = [c0, c1].flatMap(({ c0, c1, c2 }) => [c0, c1, c2]).flatMap(({ c0, c1 }) => [c0, c1]);
    expect(ours.numbersOf(ours.pair([{ g1: g1().multiplyUnsafe(a), g2: g2().multiplyUnsafe(b) }]))).toEqual(
      expected,
    );
  });
  fc.assert(property, SEEDED);
});

test.each([
  ['G1', bls12_381.G1, hashToG1, blsG1, uncompressedG1],
  ['G2', bls12_381.G2, hashToG2, blsG2, uncompressedG2],
] as any[])(
  '%s hashes, encodes and refuses as another library does',
  (name, theirs, hash, compressed, uncompressed) => {
    const DST = `BLS_SIG_BLS12381${name}_XMD:SHA-256_SSWU_RO_NUL_`;
    const isMember = (bytes: Uint8Array) => {
      try {
        return hex(theirs.Point.fromBytes(bytes).toBytes(bytes.length === compressed.size)) === hex(bytes);
      } catch {
        return false;
      }
    };
    const property = fc.property(fc.uint8Array({ maxLength: 300 }), fc.nat(), (message, place) => {
      for (const encoding of [compressed, uncompressed]) {
        const bytes = theirs.hashToCurve(message, { DST }).toBytes(encoding === compressed);
        expect(hex(encoding.encode(hash(message)))).toBe(hex(bytes));
        // Half of all changed x are on the curve, and outside the group.
        for (const [at, bit] of [
          [0, 0],
          [0, 0x20],
          [0, 0x40],
          [0, 0x80],
          [place % bytes.length, 1],
          [47, 2],
        ]) {
          const changed = Uint8Array.from(bytes).fill(bytes[at] ^ bit, at, at + 1);
          expect(encoding.decode(changed) !== undefined).toBe(isMember(changed));
        }
      }
    });
    fc.assert(property, SEEDED);
  },
);

test('a point of the second BN254 curve that is outside G2 is refused', () => {
  const { Fp2 } = bn254.fields;
  const x = Fp2.fromBigTuple([1n, 0n]);
  const y = Fp2.sqrt(Fp2.add(Fp2.mul(Fp2.sqr(x), x), bn254.G2.Point.CURVE().b));
  expect(bn254.G2.Point.fromAffine({ x, y }).isTorsionFree()).toBe(false);
  expect(bn254Curve.g2.fromAffine([x.c0, x.c1, y.c0, y.c1])).toBeUndefined();
  expect(bn254Curve.g2.deserialize(new Uint8Array(64).fill(1, 0, 1))).toBeUndefined();
});
