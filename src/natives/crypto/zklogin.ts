import { isUtf8 } from 'node:buffer';
import type { Address } from '../../types/address.js';
import { zkLoginAddress } from '../../types/zklogin-address.js';
import { moveAbort, type NativeModule, vectorToBytes } from '../../vm/index.js';
import { BN254_SCALAR_ORDER } from './groups/bn254.js';

const COST = 200;
const INVALID_INPUT = 0;

export const zkLoginIssuerNatives: NativeModule = {
  /** Sui knows only the padded address here, and reads the seed as a field element. */
  check_zklogin_issuer_internal(call, address: Address, seed: bigint, issuer: number[]): boolean {
    call.charge(COST);
    const iss = vectorToBytes(issuer);
    if (!isUtf8(iss)) throw moveAbort(INVALID_INPUT);
    return (
      zkLoginAddress({ iss: iss.toString(), addressSeed: seed % BN254_SCALAR_ORDER }, 'padded') === address
    );
  },
};
