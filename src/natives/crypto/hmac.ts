import { createHmac } from 'node:crypto';
import { bytesToVector, type NativeModule, vectorToBytes } from '../../vm/index.js';
import { BLOCK_BYTES, COST_PER_BLOCK, COST_PER_BYTE } from './costs.js';

const BASE_COST = 52;

export const hmacNatives: NativeModule = {
  hmac_sha3_256(call, key: number[], message: number[]): number[] {
    const size = key.length + message.length;
    // Sui allows for a partial block of the key and another of the message.
    const blocks = Math.floor((size + 2 * (BLOCK_BYTES.keccak - 1)) / BLOCK_BYTES.keccak);
    call.charge(BASE_COST + COST_PER_BYTE * size + COST_PER_BLOCK * blocks);
    return bytesToVector(createHmac('sha3-256', vectorToBytes(key)).update(vectorToBytes(message)).digest());
  },
};
