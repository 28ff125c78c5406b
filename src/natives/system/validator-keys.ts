import { type Address, addressToBytes } from '../../types/address.js';
import { encodeBcs } from '../../types/bcs-writer.js';
import { nobleBls, nobleEd25519, orUndefined } from '../crypto/libraries.js';

const PROOF_OF_POSSESSION_INTENT = Uint8Array.of(5, 0, 0);

export function isNetworkKey(bytes: Uint8Array): boolean {
  const { Point } = nobleEd25519().ed25519;
  return orUndefined(() => Point.fromBytes(bytes, true)) !== undefined;
}

/** A point outside the subgroup passes: Sui finds that out with the proof, and blames the proof. */
export function isProtocolKey(bytes: Uint8Array): boolean {
  const { Point } = nobleBls().bls12_381.G2;
  try {
    Point.fromBytes(bytes);
    return true;
  } catch (error) {
    return (error as Error).message.includes('subgroup');
  }
}

export function provesPossession(proof: Uint8Array, protocolKey: Uint8Array, owner: Address): boolean {
  const { shortSignatures, G2 } = nobleBls().bls12_381;
  const key = orUndefined(() => G2.Point.fromBytes(protocolKey));
  if (!key || key.is0()) return false;
  const claim = Buffer.concat([protocolKey, addressToBytes(owner)]);
  // What a validator signs ends with an epoch, which for this proof is always 0.
  const message = encodeBcs((writer) => writer.fixedBytes(PROOF_OF_POSSESSION_INTENT).bytes(claim).u64(0));
  return orUndefined(() => shortSignatures.verify(proof, shortSignatures.hash(message), key)) ?? false;
}
