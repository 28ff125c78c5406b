import type { WeierstrassPoint, WeierstrassPointCons } from '@noble/curves/abstract/weierstrass.js';
import { bn254Curve } from '../../../natives/crypto/groups/bn254.js';
import { type G1Point, type G2Point, pairingProduct } from '../../../natives/crypto/groups/pairing.js';
import { orUndefined } from '../../../natives/crypto/libraries.js';
import type { ProofPoints } from './inputs.js';

/** For a circuit on BN254 with one public input. */
export interface VerifyingKey {
  readonly alpha: G1Point;
  readonly beta: G2Point;
  readonly gamma: G2Point;
  readonly delta: G2Point;
  readonly constantBase: G1Point;
  readonly inputBase: G1Point;
}

export interface Proof {
  readonly a: G1Point;
  readonly b: G2Point;
  readonly c: G1Point;
}

/** Sui reads the coordinates as Jacobian ones. Throws unless the point is in the group. */
function pointAt<Coordinate>(
  Point: WeierstrassPointCons<Coordinate>,
  coordinates: readonly Coordinate[],
): WeierstrassPoint<Coordinate> {
  const [x, y, z] = coordinates;
  if (x === undefined || y === undefined || z === undefined || coordinates.length > 3) {
    throw new RangeError('A point has three coordinates');
  }
  const { Fp } = Point;
  if (Fp.is0(z)) return Point.ZERO;
  const point = Point.fromAffine({ x: Fp.div(x, Fp.sqr(z)), y: Fp.div(y, Fp.mul(Fp.sqr(z), z)) });
  point.assertValidity();
  return point;
}

export function g1At(coordinates: readonly bigint[]): G1Point {
  return pointAt(bn254Curve().G1.Point, coordinates);
}

export function g2At(coordinates: readonly (readonly bigint[])[]): G2Point {
  const { G2, fields } = bn254Curve();
  return pointAt(
    G2.Point,
    coordinates.map((parts) => fields.Fp2.fromBigTuple(parts as [bigint, bigint])),
  );
}

export function readProof({ a, b, c }: ProofPoints): Proof | undefined {
  return orUndefined(() => ({ a: g1At(a), b: g2At(b), c: g1At(c) }));
}

export function proves(key: VerifyingKey, publicInput: bigint, { a, b, c }: Proof): boolean {
  const curve = bn254Curve();
  const product = pairingProduct(curve, [
    { g1: a.negate(), g2: b },
    { g1: key.alpha, g2: key.beta },
    { g1: key.constantBase.add(key.inputBase.multiplyUnsafe(publicInput)), g2: key.gamma },
    { g1: c, g2: key.delta },
  ]);
  return curve.fields.Fp12.eql(product, curve.fields.Fp12.ONE);
}
