import { bn254Curve } from '../../../natives/crypto/groups/bn254.js';
import type { G1Point, G2Point } from '../../../natives/crypto/groups/pairing.js';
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

/** `undefined` unless each point is in its group. Sui reads the coordinates as Jacobian ones. */
export function readProof(points: ProofPoints): Proof | undefined {
  const [a, c] = [points.a, points.c].map((coordinates) => bn254Curve.g1.fromJacobian(coordinates));
  const b = points.b.every((parts) => parts.length === 2)
    ? bn254Curve.g2.fromJacobian(points.b.flat())
    : undefined;
  return a && b && c && { a, b, c };
}

export function proves(key: VerifyingKey, publicInput: bigint, { a, b, c }: Proof): boolean {
  return bn254Curve.pairsToOne([
    { g1: a.negate(), g2: b },
    { g1: key.alpha, g2: key.beta },
    { g1: key.constantBase.add(key.inputBase.multiplyUnsafe(publicInput)), g2: key.gamma },
    { g1: c, g2: key.delta },
  ]);
}
