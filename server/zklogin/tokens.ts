import { createPrivateKey, createPublicKey, type KeyObject } from 'node:crypto';
import { invert } from '@noble/curves/abstract/modular.js';
import { compactVerify, decodeJwt, errors, SignJWT } from 'jose';
import {
  MOCK_ISSUER,
  mockIssuerKey,
  mockIssuerPrimes,
} from '../../src/execution/signatures/zklogin/mock-issuer.js';
import { toBigEndian } from '../../src/natives/crypto/numbers.js';

/** A request that the provider, the salt service or the prover refuses. The name is the real prover's. */
export class LoginError extends Error {
  override readonly name = 'InputValidationError';
}

/** `sub` is the user and `aud` the app. */
export interface Login {
  readonly sub: string;
  readonly aud: string;
  readonly nonce: string;
}

export const DEFAULT_AUDIENCE = 'sui-mock-node';
export const TOKEN_LIFETIME_SECONDS = 3600;

/** What Sui's circuit has room for. */
export const MAX_CLAIM_LENGTHS = { sub: 115, aud: 145, nonce: 44, email: 115 } as const;
/** The circuit hashes a claim as it stands in the JSON, so it cannot take one that is escaped there. */
const PLAIN_TEXT = /^[ !#-[\]-~]+$/;
const PUBLIC_EXPONENT = 65_537n;

export function requireClaim(
  name: keyof typeof MAX_CLAIM_LENGTHS,
  value: unknown,
  label: string = name,
): string {
  const most = MAX_CLAIM_LENGTHS[name];
  if (typeof value === 'string' && value.length <= most && PLAIN_TEXT.test(value)) return value;
  throw new LoginError(`${label} must be 1 to ${most} ASCII characters, with no quotation mark or backslash`);
}

let key: KeyObject | undefined;

function signingKey(): KeyObject {
  if (key) return key;
  const { p, q } = mockIssuerPrimes();
  const { kty, n, e } = mockIssuerKey();
  const d = invert(PUBLIC_EXPONENT, (p - 1n) * (q - 1n));
  const secrets = Object.entries({ d, p, q, dp: d % (p - 1n), dq: d % (q - 1n), qi: invert(q, p) }).map(
    ([name, value]) => [
      name,
      toBigEndian(value, Math.ceil(value.toString(16).length / 2)).toString('base64url'),
    ],
  );
  key = createPrivateKey({ format: 'jwk', key: { kty, n, e, ...Object.fromEntries(secrets) } });
  return key;
}

/** Its times are the machine's and not the chain's, since apps compare them with their own clock. */
export function issueToken({ sub, aud, nonce }: Login): Promise<string> {
  const { alg, kid } = mockIssuerKey();
  const email = sub.includes('@') ? sub : `${sub.replace(/[^\w.+-]/g, '_')}@example.com`;
  return new SignJWT({ iss: MOCK_ISSUER, sub, aud, nonce, name: sub, email, email_verified: true })
    .setProtectedHeader({ alg, kid, typ: 'JWT' })
    .setIssuedAt()
    .setExpirationTime(`${TOKEN_LIFETIME_SECONDS}s`)
    .sign(signingKey());
}

/** The claims of a token that the mock issuer signed. zkLogin goes by `maxEpoch`, so its age does not count. */
export async function readToken(token: unknown, label: string): Promise<Login & Record<string, unknown>> {
  if (typeof token !== 'string') throw new LoginError(`${label} is missing`);
  try {
    const claims = decodeJwt(token);
    if (claims.iss !== MOCK_ISSUER) {
      throw new LoginError(
        `The token is from ${JSON.stringify(claims.iss)}; this service takes only those of ${MOCK_ISSUER}`,
      );
    }
    await compactVerify(token, createPublicKey(signingKey()), { algorithms: [mockIssuerKey().alg] });
    return {
      ...claims,
      sub: requireClaim('sub', claims.sub),
      aud: requireClaim('aud', claims.aud),
      nonce: requireClaim('nonce', claims.nonce),
    };
  } catch (cause) {
    if (cause instanceof errors.JOSEError)
      throw new LoginError(`The token is not valid: ${cause.message}`, { cause });
    throw cause;
  }
}
