import type { BlsCurvePair } from '@noble/curves/abstract/bls.js';
import type { Fp12 } from '@noble/curves/abstract/tower.js';
import type { WeierstrassPoint, WeierstrassPointCons } from '@noble/curves/abstract/weierstrass.js';
import { nobleBls, orUndefined } from '../libraries.js';
import { curveGroup, type Encoding, type Group } from './group.js';
import { fp12Encoding, type G1Point, type G2Point } from './pairing.js';
import { scalarGroup } from './scalars.js';

export const FIELD_BYTES = 48;

const COMPRESSED_FLAG = 0x80;
const INFINITY_FLAG = 0x40;

export function blsCurve(): BlsCurvePair {
  return nobleBls().bls12_381;
}

/** The Zcash format. The library checks that a point is in the subgroup. */
function pointEncoding<Coordinate>(
  points: () => WeierstrassPointCons<Coordinate>,
  size: number,
  isCompressed: boolean,
): Encoding<WeierstrassPoint<Coordinate>> {
  const identity = Buffer.alloc(size);
  identity[0] = isCompressed ? COMPRESSED_FLAG | INFINITY_FLAG : INFINITY_FLAG;
  const encode = (point: WeierstrassPoint<Coordinate>): Uint8Array =>
    point.is0() ? identity : point.toBytes(isCompressed);
  return {
    size,
    encode,
    decode(bytes) {
      const Point = points();
      if (identity.equals(bytes)) return Point.ZERO;
      const point = orUndefined(() => Point.fromBytes(bytes));
      return point && Buffer.compare(encode(point), bytes) === 0 ? point : undefined;
    },
  };
}

const g1Points = (): WeierstrassPointCons<G1Point['x']> => blsCurve().G1.Point;
const g2Points = (): WeierstrassPointCons<G2Point['x']> => blsCurve().G2.Point;

export const blsScalars = scalarGroup(() => blsCurve().fields.Fr, 'big');
export const blsG1: Group<G1Point> = curveGroup(blsScalars, pointEncoding(g1Points, FIELD_BYTES, true));
export const blsG2: Group<G2Point> = curveGroup(blsScalars, pointEncoding(g2Points, 2 * FIELD_BYTES, true));
export const uncompressedG1 = pointEncoding(g1Points, 2 * FIELD_BYTES, false);
export const uncompressedG2 = pointEncoding(g2Points, 4 * FIELD_BYTES, false);

/** Move can make these elements only by pairing and arithmetic, so they need no subgroup check. */
export const blsGt: Group<Fp12> = {
  ...fp12Encoding(blsCurve, FIELD_BYTES, 'blst'),
  scalars: blsScalars,
  add: (left, right) => blsCurve().fields.Fp12.mul(left, right),
  negate: (element) => blsCurve().fields.Fp12.inv(element),
  multiply: (element, scalar) => blsCurve().fields.Fp12.pow(element, scalar),
};

/** With the tags of the basic signature scheme, which Sui uses for all hashing to this curve. */
export function hashToG1(message: Uint8Array): G1Point {
  return nobleBls().bls12_381.G1.hashToCurve(message, { DST: 'BLS_SIG_BLS12381G1_XMD:SHA-256_SSWU_RO_NUL_' });
}

export function hashToG2(message: Uint8Array): G2Point {
  return nobleBls().bls12_381.G2.hashToCurve(message, { DST: 'BLS_SIG_BLS12381G2_XMD:SHA-256_SSWU_RO_NUL_' });
}
