import { createHash } from 'node:crypto';
import type { ECDSA, WeierstrassPoint } from '@noble/curves/abstract/weierstrass.js';
import {
  bytesToVector,
  moveAbort,
  type NativeCall,
  type NativeFunction,
  vectorToBytes,
} from '../../vm/index.js';
import { BLOCK_BYTES, INVALID_ARGUMENTS_COST, messageCost } from './costs.js';
import { nobleSha3, orUndefined } from './libraries.js';
import { fromBigEndian } from './numbers.js';

const FAILED_TO_RECOVER = 0;
const INVALID_SIGNATURE = 1;

const KECCAK_256 = 0;
const SHA_256 = 1;

export type Point = WeierstrassPoint<bigint>;

/** Sui uses a different library for each curve, and they disagree on what is malformed. */
export interface EcdsaCurve {
  library(): ECDSA;
  verifyCost: number;
  recoverCost: number;
  decodeKey(bytes: Uint8Array): Point | undefined;
  /** The abort code for a signature whose r or s is zero. */
  zeroScalarCode: number;
  /** The x coordinate that recovery bytes 2 and 3 stand for. */
  unreducedX(r: bigint, order: bigint): bigint;
}

/** Charges for the call and hashes its message. Undefined if the hash function is unknown. */
export function chargedDigest(
  call: Pick<NativeCall, 'charge'>,
  baseCost: number,
  message: number[],
  hash: number,
): Uint8Array | undefined {
  if (hash === KECCAK_256) {
    call.charge(baseCost + messageCost(message, BLOCK_BYTES.keccak));
    return nobleSha3().keccak_256(vectorToBytes(message));
  }
  if (hash === SHA_256) {
    call.charge(baseCost + messageCost(message, BLOCK_BYTES.sha256));
    return createHash('sha256').update(vectorToBytes(message)).digest();
  }
  call.charge(INVALID_ARGUMENTS_COST);
  return undefined;
}

export function verifier(curve: EcdsaCurve): NativeFunction {
  return (call, signature: number[], publicKey: number[], message: number[], hash: number): boolean => {
    const digest = chargedDigest(call, curve.verifyCost, message, hash);
    if (!digest || signature.length !== 64) return false;
    const key = curve.decodeKey(vectorToBytes(publicKey));
    if (!key) return false;
    return curve
      .library()
      .verify(vectorToBytes(signature), digest, key.toBytes(), { prehash: false, lowS: true });
  };
}

/** Unlike verification, recovery accepts a high s. */
export function recoverer(curve: EcdsaCurve): NativeFunction {
  return (call, signature: number[], message: number[], hash: number): number[] => {
    const digest = chargedDigest(call, curve.recoverCost, message, hash);
    if (!digest) throw moveAbort(FAILED_TO_RECOVER);
    const { Point } = curve.library();
    const { Fn } = Point;
    const bytes = vectorToBytes(signature);
    const [r, s] = [fromBigEndian(bytes.subarray(0, 32)), fromBigEndian(bytes.subarray(32, 64))];
    const recovery = bytes[64] ?? 0;
    if (bytes.length !== 65 || recovery > 3 || r >= Fn.ORDER || s >= Fn.ORDER)
      throw moveAbort(INVALID_SIGNATURE);
    if (r === 0n || s === 0n) throw moveAbort(curve.zeroScalarCode);

    const x = recovery < 2 ? r : curve.unreducedX(r, Fn.ORDER);
    const nonce = orUndefined(() =>
      Point.fromHex(`0${2 + (recovery % 2)}${x.toString(16).padStart(64, '0')}`),
    );
    const key = nonce
      ?.multiplyUnsafe(s)
      .subtract(Point.BASE.multiplyUnsafe(Fn.create(fromBigEndian(digest))))
      .multiplyUnsafe(Fn.inv(r));
    if (!key || key.is0()) throw moveAbort(FAILED_TO_RECOVER);
    return bytesToVector(key.toBytes(true));
  };
}
