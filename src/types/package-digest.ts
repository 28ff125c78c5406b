import { addressToBytes, type ObjectId } from './address.js';
import { blake2b256 } from './digest.js';

/** What an upgrade ticket names. It depends on the order of neither the modules nor the dependencies. */
export function packageDigest(
  bytecode: readonly Uint8Array[],
  dependencies: readonly ObjectId[],
): Uint8Array {
  const parts = [...bytecode.map((bytes) => blake2b256(bytes)), ...dependencies.map(addressToBytes)];
  return blake2b256(...parts.sort(Buffer.compare));
}
