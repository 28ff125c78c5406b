import { blake2b } from '@noble/hashes/blake2.js';
import { bytesToVector, type NativeModule, vectorToBytes } from '../../vm/index.js';
import { BLOCK_BYTES, messageCost } from './costs.js';
import { nobleSha3 } from './libraries.js';

const BASE_COST = 10;

export const hashNatives: NativeModule = {
  blake2b256(call, data: number[]): number[] {
    call.charge(BASE_COST + messageCost(data, BLOCK_BYTES.blake2b));
    return bytesToVector(blake2b(vectorToBytes(data), { dkLen: 32 }));
  },

  keccak256(call, data: number[]): number[] {
    call.charge(BASE_COST + messageCost(data, BLOCK_BYTES.keccak));
    return bytesToVector(nobleSha3().keccak_256(vectorToBytes(data)));
  },
};
