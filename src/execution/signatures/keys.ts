import { createPublicKey, type KeyObject, verify } from 'node:crypto';
import { verifyEd25519 } from '../../natives/crypto/ed25519.js';
import { toHex } from '../../types/bytes.js';

export type KeyScheme = 'Ed25519' | 'Secp256k1' | 'Secp256r1';

/** What precedes the raw key in its DER form, SubjectPublicKeyInfo. The two ECDSA keys are compressed. */
const DER_PREFIXES: Record<KeyScheme, string> = {
  Ed25519: '302a300506032b6570032100',
  Secp256k1: '3036301006072a8648ce3d020106052b8104000a032200',
  Secp256r1: '3039301306072a8648ce3d020106082a8648ce3d030107032200',
};

const CURVE_ORDERS = {
  Secp256k1: 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n,
  Secp256r1: 0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551n,
};

const SCALAR_LENGTH = 32;
const MAX_CACHED_KEYS = 1024;

/** Parsing a key takes longer than checking a signature with it. */
const parsedKeys = new Map<string, KeyObject>();

function parseKey(scheme: KeyScheme, publicKey: Uint8Array): KeyObject | undefined {
  const der = DER_PREFIXES[scheme] + toHex(publicKey);
  let key = parsedKeys.get(der);
  if (key) return key;
  try {
    key = createPublicKey({ key: Buffer.from(der, 'hex'), format: 'der', type: 'spki' });
  } catch {
    // Not a point of the curve.
    return undefined;
  }
  if (parsedKeys.size >= MAX_CACHED_KEYS) parsedKeys.delete(parsedKeys.keys().next().value as string);
  parsedKeys.set(der, key);
  return key;
}

export function isValidSignature(
  scheme: KeyScheme,
  publicKey: Uint8Array,
  message: Uint8Array,
  signature: Uint8Array,
): boolean {
  const key = parseKey(scheme, publicKey);
  if (!key) return false;
  // OpenSSL refuses a few encodings that Sui accepts, so a refusal gets the full check.
  if (scheme === 'Ed25519')
    return verify(null, message, key, signature) || verifyEd25519(signature, publicKey, message);
  // ECDSA accepts s and its negation alike. Sui takes only the lower, so no signature has a twin.
  const s = BigInt(`0x${toHex(signature.subarray(SCALAR_LENGTH))}`);
  return (
    s <= CURVE_ORDERS[scheme] / 2n && verify('sha256', message, { key, dsaEncoding: 'ieee-p1363' }, signature)
  );
}
