import { createRequire } from 'node:module';
import { type Address, addressToBytes } from '../../types/address.js';
import { encodeBcs } from '../../types/bcs-writer.js';

const require = createRequire(import.meta.url);
const bls = () =>
  (require('@noble/curves/bls12-381.js') as typeof import('@noble/curves/bls12-381.js')).bls12_381;
const ed25519 = () =>
  (require('@noble/curves/ed25519.js') as typeof import('@noble/curves/ed25519.js')).ed25519;

const PROOF_OF_POSSESSION_INTENT = Uint8Array.of(5, 0, 0);

/** The curve library reports a malformed point by throwing. */
function errorOf(attempt: () => unknown): Error | undefined {
  try {
    attempt();
    return undefined;
  } catch (error) {
    return error as Error;
  }
}

export function isNetworkKey(bytes: Uint8Array): boolean {
  const { Point } = ed25519();
  return !errorOf(() => Point.fromBytes(bytes, true));
}

/** A point outside the subgroup passes: Sui finds that out with the proof, and blames the proof. */
export function isProtocolKey(bytes: Uint8Array): boolean {
  const { Point } = bls().G2;
  const error = errorOf(() => Point.fromBytes(bytes));
  return !error || error.message.includes('subgroup');
}

export function possessionMessage(protocolKey: Uint8Array, owner: Address): Uint8Array {
  const claim = Buffer.concat([protocolKey, addressToBytes(owner)]);
  // A validator's signatures end with an epoch, which for this one is always 0.
  return encodeBcs((writer) => writer.fixedBytes(PROOF_OF_POSSESSION_INTENT).bytes(claim).u64(0));
}

export function provesPossession(proof: Uint8Array, protocolKey: Uint8Array, owner: Address): boolean {
  const { shortSignatures, G2 } = bls();
  const message = shortSignatures.hash(possessionMessage(protocolKey, owner));
  let isValid = false;
  errorOf(() => {
    const key = G2.Point.fromBytes(protocolKey);
    isValid = !key.is0() && shortSignatures.verify(proof, message, key);
  });
  return isValid;
}
