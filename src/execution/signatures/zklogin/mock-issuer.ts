// The node's own OpenID issuer. Its secrets are here for anyone to read, so no real network knows it.
import { createHash } from 'node:crypto';
import {
  BN254_SCALAR_ORDER,
  bn254G1Generator,
  bn254G2Generator,
} from '../../../natives/crypto/groups/bn254.js';
import { fromBigEndian, toBigEndian } from '../../../natives/crypto/numbers.js';
import { type Jwk, RS256 } from '../../../types/jwk.js';
import type { VerifyingKey } from './groth16.js';
import type { ProofPoints } from './inputs.js';

/** Its URL on the default port. Addresses follow from it, so it is the same on any port. */
export const MOCK_ISSUER = 'http://127.0.0.1:9000/zklogin';

const PRIME_BYTES = 128;

function secret(label: string, length: number): bigint {
  const hash = createHash('shake256', { outputLength: length });
  return fromBigEndian(hash.update(`sui-mock-node zkLogin ${label}`).digest());
}

/** Each is the first prime past a hash. Its distance is written out, because finding it takes a third of a second. */
export function mockIssuerPrimes(): { p: bigint; q: bigint } {
  const highBits = 3n << BigInt(8 * PRIME_BYTES - 2);
  return { p: (secret('p', PRIME_BYTES) | highBits) + 3844n, q: (secret('q', PRIME_BYTES) | highBits) + 91n };
}

export function mockIssuerKey(): Jwk {
  const { p, q } = mockIssuerPrimes();
  const n = toBigEndian(p * q, 2 * PRIME_BYTES).toString('base64url');
  return { iss: MOCK_ISSUER, kid: 'sui-mock-node', ...RS256, n };
}

function scalar(label: string): bigint {
  return secret(label, 48) % BN254_SCALAR_ORDER;
}

/** A Groth16 key whose trapdoor is known. Its three points of G2 are the generator. */
export function mockVerifyingKey(): VerifyingKey {
  const base = (label: string): VerifyingKey['alpha'] => bn254G1Generator().multiplyUnsafe(scalar(label));
  const generator = bn254G2Generator();
  return {
    alpha: base('alpha'),
    beta: generator,
    gamma: generator,
    delta: generator,
    constantBase: base('constant'),
    inputBase: base('input'),
  };
}

/** A proof of any public input under `mockVerifyingKey`: it solves the pairing equation in the exponent. */
export function mockProof(publicInput: bigint): ProofPoints {
  const blinding = scalar(`proof of ${publicInput}`);
  const sum = scalar('alpha') + scalar('constant') + publicInput * scalar('input') + blinding;
  const inG1 = (exponent: bigint): bigint[] => [
    ...bn254G1Generator()
      .multiplyUnsafe(exponent % BN254_SCALAR_ORDER)
      .affine(),
    1n,
  ];
  const xy = bn254G2Generator().affine();
  return { a: inG1(sum), b: [xy.slice(0, 2), xy.slice(2), [1n, 0n]], c: inG1(blinding) };
}
