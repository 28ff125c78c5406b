import type { BlsCurvePair } from '@noble/curves/abstract/bls.js';
import type { WeierstrassPoint, WeierstrassPointCons } from '@noble/curves/abstract/weierstrass.js';
import { nobleBn254, orUndefined } from '../libraries.js';
import { decodeEach, fromLittleEndian, toLittleEndian } from '../numbers.js';
import { curveGroup, type Encoding, type Group } from './group.js';
import type { G1Point, G2Point } from './pairing.js';
import { scalarGroup } from './scalars.js';

export const FIELD_BYTES = 32;

// Written out so that reading a number loads no curve.
export const BN254_FIELD_ORDER = 0x30644e72e131a029b85045b68181585d97816a916871ca8d3c208c16d87cfd47n;
export const BN254_SCALAR_ORDER = 0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001n;

const LARGER_Y_FLAG = 0x80;
const INFINITY_FLAG = 0x40;
const FLAGS = LARGER_Y_FLAG | INFINITY_FLAG;

export function bn254Curve(): BlsCurvePair {
  return nobleBn254().bn254;
}

/** A coordinate has one part in G1 and two in G2, the less significant first. */
interface Coordinates<Coordinate> {
  partCount: number;
  points(): WeierstrassPointCons<Coordinate>;
  split(coordinate: Coordinate): bigint[];
  join(parts: bigint[]): Coordinate;
}

/** The compressed format of arkworks: x in little-endian order, with two flags in its last byte. */
function pointEncoding<Coordinate>({
  partCount,
  points,
  split,
  join,
}: Coordinates<Coordinate>): Encoding<WeierstrassPoint<Coordinate>> {
  const size = partCount * FIELD_BYTES;
  const exceedsNegation = (y: Coordinate): boolean =>
    2n * (split(y).findLast((part) => part !== 0n) ?? 0n) > BN254_FIELD_ORDER;
  return {
    size,
    encode(point) {
      if (point.is0()) return Buffer.alloc(size).fill(INFINITY_FLAG, size - 1);
      const { x, y } = point.toAffine();
      const bytes = Buffer.concat(split(x).map((part) => toLittleEndian(part, FIELD_BYTES)));
      if (exceedsNegation(y)) bytes.writeUInt8(bytes.readUInt8(size - 1) | LARGER_Y_FLAG, size - 1);
      return bytes;
    },
    decode(bytes) {
      if (bytes.length !== size) return undefined;
      const lastByte = bytes[size - 1] as number;
      const flags = lastByte & FLAGS;
      const unflagged = Buffer.from(bytes).fill(lastByte & ~FLAGS, size - 1);
      const parts = decodeEach(unflagged, FIELD_BYTES, fromLittleEndian) ?? [];
      if (flags === FLAGS || parts.some((part) => part >= BN254_FIELD_ORDER)) return undefined;
      const Point = points();
      if (flags === INFINITY_FLAG) return Point.ZERO;
      const { Fp } = Point;
      const x = join(parts);
      return orUndefined(() => {
        const root = Fp.sqrt(Fp.add(Fp.mul(Fp.sqr(x), x), Point.CURVE().b));
        const y = exceedsNegation(root) === (flags === LARGER_Y_FLAG) ? root : Fp.neg(root);
        const point = Point.fromAffine({ x, y });
        point.assertValidity();
        return point;
      });
    },
  };
}

export const bn254Scalars = scalarGroup(() => bn254Curve().fields.Fr, 'little');

export const bn254G1: Group<G1Point> = curveGroup(
  bn254Scalars,
  pointEncoding<G1Point['x']>({
    partCount: 1,
    points: () => bn254Curve().G1.Point,
    split: (coordinate) => [coordinate],
    join: ([coordinate = 0n]) => coordinate,
  }),
);

export const bn254G2: Group<G2Point> = curveGroup(
  bn254Scalars,
  pointEncoding<G2Point['x']>({
    partCount: 2,
    points: () => bn254Curve().G2.Point,
    split: ({ c0, c1 }) => [c0, c1],
    join: ([c0 = 0n, c1 = 0n]) => ({ c0, c1 }),
  }),
);
