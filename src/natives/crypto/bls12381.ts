import { type NativeModule, vectorToBytes } from '../../vm/index.js';
import { BLOCK_BYTES, messageCost } from './costs.js';
import {
  blsCurve,
  blsG1,
  blsG2,
  generatorOf,
  hashToG1,
  hashToG2,
  uncompressedG1,
  uncompressedG2,
} from './groups/bls12381.js';
import type { G1Point, G2Point } from './groups/pairing.js';

const MIN_SIG_COST = 44_064;
const MIN_PK_COST = 49_282;

// Keys and signatures may come compressed or not.

function decodeG1(bytes: Uint8Array): G1Point | undefined {
  return (bytes.length === blsG1.size ? blsG1 : uncompressedG1).decode(bytes);
}

function decodeG2(bytes: Uint8Array): G2Point | undefined {
  return (bytes.length === blsG2.size ? blsG2 : uncompressedG2).decode(bytes);
}

function pairingsAgree(left: [G1Point, G2Point], right: [G1Point, G2Point]): boolean {
  return blsCurve.pairsToOne([
    { g1: left[0], g2: left[1] },
    { g1: right[0].negate(), g2: right[1] },
  ]);
}

export const bls12381Natives: NativeModule = {
  bls12381_min_sig_verify(call, signature: number[], publicKey: number[], message: number[]): boolean {
    call.charge(MIN_SIG_COST + messageCost(message, BLOCK_BYTES.sha256));
    const signed = decodeG1(vectorToBytes(signature));
    const key = decodeG2(vectorToBytes(publicKey));
    if (!signed || !key || key.is0()) return false;
    return pairingsAgree([signed, generatorOf(blsCurve.g2)], [hashToG1(vectorToBytes(message)), key]);
  },

  bls12381_min_pk_verify(call, signature: number[], publicKey: number[], message: number[]): boolean {
    call.charge(MIN_PK_COST + messageCost(message, BLOCK_BYTES.sha256));
    const signed = decodeG2(vectorToBytes(signature));
    const key = decodeG1(vectorToBytes(publicKey));
    if (!signed || !key || key.is0()) return false;
    return pairingsAgree([generatorOf(blsCurve.g1), signed], [key, hashToG2(vectorToBytes(message))]);
  },
};
