import type { BlsCurvePair } from '@noble/curves/abstract/bls.js';
import type { Fp2, Fp12 } from '@noble/curves/abstract/tower.js';
import type { WeierstrassPoint } from '@noble/curves/abstract/weierstrass.js';
import { decodeEach, fromBigEndian, fromLittleEndian, toBigEndian, toLittleEndian } from '../numbers.js';
import type { Encoding } from './group.js';

export type G1Point = WeierstrassPoint<bigint>;
export type G2Point = WeierstrassPoint<Fp2>;

/** A pair with the identity in it contributes nothing, and the library refuses it. */
export function pairingProduct(curve: BlsCurvePair, pairs: { g1: G1Point; g2: G2Point }[]): Fp12 {
  const factors = pairs.filter(({ g1, g2 }) => !g1.is0() && !g2.is0());
  return factors.length === 0 ? curve.fields.Fp12.ONE : curve.pairingBatch(factors);
}

/** For each place in an encoding, which of the twelve coefficients of the tower of fields goes there. */
const LAYOUTS = {
  arkworks: { order: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11], read: fromLittleEndian, write: toLittleEndian },
  blst: { order: [0, 1, 6, 7, 2, 3, 8, 9, 4, 5, 10, 11], read: fromBigEndian, write: toBigEndian },
};

/** Does not check that an element is in the pairing's target group. */
export function fp12Encoding(
  curve: () => BlsCurvePair,
  coefficientSize: number,
  layout: keyof typeof LAYOUTS,
): Encoding<Fp12> {
  const { order, read, write } = LAYOUTS[layout];
  return {
    size: 12 * coefficientSize,
    decode(bytes) {
      const { Fp, Fp12 } = curve().fields;
      const stored = decodeEach(bytes, coefficientSize, read);
      if (stored?.length !== 12 || stored.some((coefficient) => coefficient >= Fp.ORDER)) return undefined;
      const coefficients = stored.map((_, index) => stored[order.indexOf(index)]);
      return Fp12.fromBigTwelve(coefficients as Parameters<typeof Fp12.fromBigTwelve>[0]);
    },
    encode(element) {
      const coefficients = [element.c0, element.c1]
        .flatMap(({ c0, c1, c2 }) => [c0, c1, c2])
        .flatMap(({ c0, c1 }) => [c0, c1]);
      return Buffer.concat(order.map((index) => write(coefficients[index] as bigint, coefficientSize)));
    },
  };
}
