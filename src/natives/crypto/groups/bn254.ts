import { decodeEach, fromLittleEndian, toLittleEndian } from '../numbers.js';
import { curveGroup, type Encoding, type Group } from './group.js';
import { type G1Point, type G2Point, isLarger, PairingCurve, type Point, type Points } from './pairing.js';
import { scalarGroup } from './scalars.js';

export const FIELD_BYTES = 32;
export const BN254_FIELD_ORDER = 0x30644e72e131a029b85045b68181585d97816a916871ca8d3c208c16d87cfd47n;
export const BN254_SCALAR_ORDER = 0x30644e72e131a029b85045b68181585d2833e84879b9709143e1f593f0000001n;

const LARGER_Y_FLAG = 0x80;
const INFINITY_FLAG = 0x40;
const FLAGS = LARGER_Y_FLAG | INFINITY_FLAG;

/** Every point of the first curve is in G1. */
export const bn254Curve = new PairingCurve({
  id: 4,
  fieldOrder: BN254_FIELD_ORDER,
  modes: { _verifyOrderG1: 0, _verifyOrderG2: 1 },
});

/** The compressed format of arkworks: x in little-endian order, with two flags in its last byte. */
function pointEncoding<Name extends 'G1' | 'G2'>(points: Points<Name>): Encoding<Point<Name>> {
  const size = points.parts * FIELD_BYTES;
  const hasLargerY = (xy: bigint[]): boolean => isLarger(xy.slice(points.parts), BN254_FIELD_ORDER);
  return {
    size,
    encode(point) {
      if (point.is0()) return Buffer.alloc(size).fill(INFINITY_FLAG, size - 1);
      const xy = point.affine();
      const bytes = Buffer.concat(xy.slice(0, points.parts).map((part) => toLittleEndian(part, FIELD_BYTES)));
      if (hasLargerY(xy)) bytes.writeUInt8(bytes.readUInt8(size - 1) | LARGER_Y_FLAG, size - 1);
      return bytes;
    },
    decode(bytes) {
      if (bytes.length !== size) return undefined;
      const lastByte = bytes[size - 1] as number;
      const flags = lastByte & FLAGS;
      const x = Buffer.from(bytes).fill(lastByte & ~FLAGS, size - 1);
      const parts = decodeEach(x, FIELD_BYTES, fromLittleEndian) ?? [];
      if (flags === FLAGS || parts.some((part) => part >= BN254_FIELD_ORDER)) return undefined;
      if (flags === INFINITY_FLAG) return points.zero;
      // The library reads x the same way, but takes 0 for the identity and has another rule for y.
      const point = points.deserialize(x);
      if (!point || point.is0()) return undefined;
      return hasLargerY(point.affine()) === (flags === LARGER_Y_FLAG) ? point : point.negate();
    },
  };
}

export const bn254Scalars = scalarGroup(BN254_SCALAR_ORDER, 'little');
export const bn254G1: Group<G1Point> = curveGroup(bn254Scalars, pointEncoding(bn254Curve.g1));
export const bn254G2: Group<G2Point> = curveGroup(bn254Scalars, pointEncoding(bn254Curve.g2));

export function bn254G1Generator(): G1Point {
  return bn254Curve.g1.fromAffine([1n, 2n]) as G1Point;
}

export function bn254G2Generator(): G2Point {
  return bn254Curve.g2.fromAffine([
    10857046999023057135944570762232829481370756359578518086990519993285655852781n,
    11559732032986387107991004021392285783925812861821192530917403151452391805634n,
    8495653923123431417604973247489272438418190587263600148770280649306958101930n,
    4082367875863433681332203403145435568316851327593401208105741076214120093531n,
  ]) as G2Point;
}
