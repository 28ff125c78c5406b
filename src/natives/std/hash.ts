import { createHash } from 'node:crypto';
import { bytesToVector, type NativeFunction, type NativeModule, vectorToBytes } from '../../vm/index.js';

const BASE_COST = 52;
const COST_PER_BYTE = 2;

function hasher(algorithm: string): NativeFunction {
  return (call, data: number[]): number[] => {
    call.charge(BASE_COST + COST_PER_BYTE * Math.max(1, data.length));
    return bytesToVector(createHash(algorithm).update(vectorToBytes(data)).digest());
  };
}

export const hashNatives: NativeModule = { sha2_256: hasher('sha256'), sha3_256: hasher('sha3-256') };
