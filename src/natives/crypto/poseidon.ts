import { bytesToVector, moveAbort, type NativeModule, vectorToBytes } from '../../vm/index.js';
import { bn254Scalars } from './groups/bn254.js';
import { poseidonOfWidth } from './libraries.js';

const BASE_COST = 260;
const COST_PER_INPUT = 388;
const MOST_INPUTS = 16;
const NON_CANONICAL_INPUT = 0;

export const poseidonNatives: NativeModule = {
  poseidon_bn254_internal(call, data: number[][]): number[] {
    call.charge(BASE_COST + COST_PER_INPUT * data.length);
    if (data.length === 0 || data.length > MOST_INPUTS) throw moveAbort(NON_CANONICAL_INPUT);
    const inputs = data.map((bytes) => bn254Scalars.decode(vectorToBytes(bytes)));
    if (!inputs.every((input) => input !== undefined)) throw moveAbort(NON_CANONICAL_INPUT);
    return bytesToVector(bn254Scalars.encode(poseidonOfWidth(inputs.length)(inputs)));
  },
};
