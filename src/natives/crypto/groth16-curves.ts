import {
  FIELD_BYTES as BLS_FIELD_BYTES,
  BLS_SCALAR_ORDER,
  blsCurve,
  blsG1,
  blsG2,
} from './groups/bls12381.js';
import { FIELD_BYTES as BN_FIELD_BYTES, bn254Curve, bn254G1, bn254G2, bn254Scalars } from './groups/bn254.js';
import type { Encoding, Group } from './groups/group.js';
import { type G1Point, type G2Point, type Target, targetEncoding } from './groups/pairing.js';
import { scalarGroup } from './groups/scalars.js';

export interface Groth16Curve {
  g1: Group<G1Point>;
  g2: Group<G2Point>;
  target: Encoding<Target>;
  inputs: Encoding<bigint>;
  pair(pairs: { g1: G1Point; g2: G2Point }[]): Target;
  /** Sui reads BN254 values with arkworks, which stops once it has what it needs. */
  ignoresTrailingBytes: boolean;
  costs: { prepare: number; verify: number; perInput: number };
}

/** By the ID in `sui::groth16::Curve`. */
export const GROTH16_CURVES: readonly Groth16Curve[] = [
  {
    g1: blsG1,
    g2: blsG2,
    target: targetEncoding(blsCurve, BLS_FIELD_BYTES, 'arkworks'),
    inputs: scalarGroup(BLS_SCALAR_ORDER, 'little'),
    pair: (pairs) => blsCurve.pair(pairs),
    ignoresTrailingBytes: false,
    costs: { prepare: 53_838, verify: 72_090, perInput: 8213 },
  },
  {
    g1: bn254G1,
    g2: bn254G2,
    target: targetEncoding(bn254Curve, BN_FIELD_BYTES, 'arkworks'),
    inputs: bn254Scalars,
    pair: (pairs) => bn254Curve.pair(pairs),
    ignoresTrailingBytes: true,
    costs: { prepare: 82_010, verify: 115_502, perInput: 9484 },
  },
];
