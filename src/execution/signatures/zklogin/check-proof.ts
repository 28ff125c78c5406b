import { fromBigEndian } from '../../../natives/crypto/numbers.js';
import type { Jwk } from '../../../types/jwk.js';
import { GENERAL_ERROR, INVALID_VALUE } from '../parse.js';
import { proves, readProof, type VerifyingKey } from './groth16.js';
import type { ProofPoints } from './inputs.js';
import { MOCK_ISSUER, mockVerifyingKey } from './mock-issuer.js';
import {
  MAX_HEADER_LENGTH,
  MAX_ISSUER_CLAIM_LENGTH,
  MAX_MODULUS_BITS,
  publicInputOf,
  type Statement,
} from './public-input.js';
import { developmentKey, mainnetKey } from './sui-keys.js';

const MAX_REMEMBERED = 1024;

/** One proof signs all of a session's transactions, and checking it takes far longer than they do. */
const proven = new Set<string>();
const builtKeys = new Map<() => VerifyingKey, VerifyingKey>();

function built(make: () => VerifyingKey): VerifyingKey {
  const key = builtKeys.get(make) ?? make();
  builtKeys.set(make, key);
  return key;
}

/** Anyone can make proofs under the mock key, so it holds for no other issuer. */
function verifyingKeysFor(iss: string, mainnetOnly: boolean): (() => VerifyingKey)[] {
  if (iss === MOCK_ISSUER) return [mockVerifyingKey];
  return mainnetOnly ? [mainnetKey] : [mainnetKey, developmentKey];
}

/** In Sui's words, or `undefined` if the proof holds. */
export function findProofFault(
  claimed: Omit<Statement, 'modulus'>,
  points: ProofPoints,
  { iss, n }: Jwk,
  mainnetOnly: boolean,
): string | undefined {
  const name = JSON.stringify([claimed, points, n, mainnetOnly], (_, value) =>
    typeof value === 'bigint' ? String(value) : value,
  );
  if (proven.has(name)) return undefined;

  const modulusBytes = Buffer.from(n, 'base64url');
  if (modulusBytes.toString('base64url') !== n) return `${GENERAL_ERROR}Invalid Base64 encoded jwk modulus`;
  const modulus = fromBigEndian(modulusBytes);
  const proof = readProof(points);
  if (!proof) return INVALID_VALUE;
  if (claimed.headerBase64.length > MAX_HEADER_LENGTH) return `${GENERAL_ERROR}Header too long`;
  if (modulus >> BigInt(MAX_MODULUS_BITS) > 0n) return INVALID_VALUE;
  if (claimed.issBase64Details.value.length > MAX_ISSUER_CLAIM_LENGTH)
    return `${GENERAL_ERROR}in_arr too long`;

  const publicInput = publicInputOf({ ...claimed, modulus });
  if (!verifyingKeysFor(iss, mainnetOnly).some((make) => proves(built(make), publicInput, proof))) {
    return `${GENERAL_ERROR}Groth16 proof verify failed`;
  }
  if (proven.size >= MAX_REMEMBERED) proven.clear();
  proven.add(name);
  return undefined;
}
