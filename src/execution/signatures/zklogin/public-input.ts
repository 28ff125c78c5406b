import { poseidonOfWidth } from '../../../natives/crypto/libraries.js';
import { fromBigEndian } from '../../../natives/crypto/numbers.js';
import type { TokenParts } from './inputs.js';

/** What a zkLogin proof is about. */
export interface Statement extends TokenParts {
  /** With its scheme's flag in front. */
  readonly ephemeralKey: Uint8Array;
  readonly maxEpoch: bigint;
  readonly addressSeed: bigint;
  /** Of the issuer's RSA key. */
  readonly modulus: bigint;
}

// The sizes that Sui's circuit is built for.
export const MAX_HEADER_LENGTH = 248;
export const MAX_ISSUER_CLAIM_LENGTH = 224;
export const MAX_MODULUS_BITS = 2048;

const LIMB_BITS = 248;
const KEY_TAIL_LENGTH = 16;

export function poseidon(inputs: bigint[]): bigint {
  return poseidonOfWidth(inputs.length)(inputs);
}

/** Hashes a number of `width` bits as limbs, which are counted from its low end. */
function hashNumber(number: bigint, width: number): bigint {
  const limbs: bigint[] = [];
  for (let low = 0; low < width; low += LIMB_BITS)
    limbs.unshift(BigInt.asUintN(LIMB_BITS, number >> BigInt(low)));
  return poseidon(limbs);
}

export function hashText(text: string, length: number): bigint {
  return hashNumber(fromBigEndian(Buffer.from(text.padEnd(length, '\0'), 'latin1')), 8 * length);
}

/** A key is too long for one field element. */
export function keyHalves(key: Uint8Array): bigint[] {
  return [key.subarray(0, -KEY_TAIL_LENGTH), key.subarray(-KEY_TAIL_LENGTH)].map(fromBigEndian);
}

/** The circuit's one public input. The statement must be within the sizes above. */
export function publicInputOf(statement: Statement): bigint {
  const { ephemeralKey, issBase64Details } = statement;
  return poseidon([
    ...keyHalves(ephemeralKey),
    statement.addressSeed,
    statement.maxEpoch,
    hashText(issBase64Details.value, MAX_ISSUER_CLAIM_LENGTH),
    BigInt(issBase64Details.indexMod4),
    hashText(statement.headerBase64, MAX_HEADER_LENGTH),
    hashNumber(statement.modulus, MAX_MODULUS_BITS),
  ]);
}
