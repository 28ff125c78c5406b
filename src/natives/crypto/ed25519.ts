import { verify } from 'node:crypto';
import { type NativeModule, vectorToBytes } from '../../vm/index.js';
import { BLOCK_BYTES, messageCost } from './costs.js';
import { nobleEd25519, orUndefined } from './libraries.js';

const BASE_COST = 1802;

/**
 * Sui follows ZIP 215, which accepts all that OpenSSL does and some more. OpenSSL is ten times faster, so
 * only what it refuses gets the second look.
 */
export function verifyEd25519(signature: Uint8Array, publicKey: Uint8Array, message: Uint8Array): boolean {
  if (signature.length !== 64 || publicKey.length !== 32) return false;
  const key = { kty: 'OKP', crv: 'Ed25519', x: Buffer.from(publicKey).toString('base64url') };
  if (orUndefined(() => verify(null, message, { key, format: 'jwk' }, signature))) return true;
  return nobleEd25519().ed25519.verify(signature, message, publicKey, { zip215: true });
}

export const ed25519Natives: NativeModule = {
  ed25519_verify(call, signature: number[], publicKey: number[], message: number[]): boolean {
    call.charge(BASE_COST + messageCost(message, BLOCK_BYTES.sha512));
    return verifyEd25519(vectorToBytes(signature), vectorToBytes(publicKey), vectorToBytes(message));
  },
};
