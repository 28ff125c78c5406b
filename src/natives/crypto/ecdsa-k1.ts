import { bytesToVector, moveAbort, type NativeModule, vectorToBytes } from '../../vm/index.js';
import { type EcdsaCurve, type Point, recoverer, verifier } from './ecdsa.js';
import { nobleK1, orUndefined } from './libraries.js';

const DECOMPRESS_COST = 52;
const INVALID_PUBLIC_KEY = 2;

const UNCOMPRESSED_TAG = 4;
const EVEN_HYBRID_TAG = 6;

/** libsecp256k1 also reads the hybrid form: uncompressed, with the parity of y in the tag. */
function decodeKey(bytes: Uint8Array): Point | undefined {
  const { Point } = nobleK1().secp256k1;
  const isHybrid = bytes.length === 65 && bytes[0] === EVEN_HYBRID_TAG + ((bytes[64] as number) % 2);
  const standard = isHybrid ? Uint8Array.of(UNCOMPRESSED_TAG, ...bytes.subarray(1)) : bytes;
  return orUndefined(() => Point.fromBytes(standard));
}

const SECP256K1: EcdsaCurve = {
  library: () => nobleK1().secp256k1,
  verifyCost: 1470,
  recoverCost: 500,
  decodeKey,
  zeroScalarCode: 0,
  unreducedX: (r, order) => r + order,
};

export const ecdsaK1Natives: NativeModule = {
  secp256k1_verify: verifier(SECP256K1),
  secp256k1_ecrecover: recoverer(SECP256K1),

  decompress_pubkey(call, publicKey: number[]): number[] {
    call.charge(DECOMPRESS_COST);
    const key = decodeKey(vectorToBytes(publicKey));
    if (!key) throw moveAbort(INVALID_PUBLIC_KEY);
    return bytesToVector(key.toBytes(false));
  },
};
