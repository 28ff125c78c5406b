import type { NativeModule } from '../../vm/index.js';
import { type EcdsaCurve, type Point, recoverer, verifier } from './ecdsa.js';
import { nobleNist, orUndefined } from './libraries.js';

const EVEN_TAG = 2;
const COMPACT_TAG = 5;

/** RustCrypto also reads the compact form: x alone, standing for the smaller y. */
function decodeKey(bytes: Uint8Array): Point | undefined {
  const { Point } = nobleNist().p256;
  if (bytes[0] !== COMPACT_TAG) return orUndefined(() => Point.fromBytes(bytes));
  const even = orUndefined(() => Point.fromBytes(Uint8Array.of(EVEN_TAG, ...bytes.subarray(1))));
  return even && 2n * even.y > Point.Fp.ORDER ? even.negate() : even;
}

const SECP256R1: EcdsaCurve = {
  library: () => nobleNist().p256,
  verifyCost: 4225,
  recoverCost: 1173,
  decodeKey,
  zeroScalarCode: 1,
  // Sui lets this sum wrap.
  unreducedX: (r, order) => BigInt.asUintN(256, r + order),
};

export const ecdsaR1Natives: NativeModule = {
  secp256r1_verify: verifier(SECP256R1),
  secp256r1_ecrecover: recoverer(SECP256R1),
};
