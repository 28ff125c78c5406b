import { createHash } from 'node:crypto';
import type { TokenParts, ZkLoginInputs } from '../../src/execution/signatures/zklogin/inputs.js';
import { mockIssuerKey, mockProof } from '../../src/execution/signatures/zklogin/mock-issuer.js';
import {
  hashText,
  keyHalves,
  MAX_HEADER_LENGTH,
  poseidon,
  publicInputOf,
} from '../../src/execution/signatures/zklogin/public-input.js';
import { fromBigEndian, toBigEndian } from '../../src/natives/crypto/numbers.js';
import { parseBase64 } from '../../src/types/bytes.js';
import { type Login, LoginError, MAX_CLAIM_LENGTHS, readToken, requireClaim } from './tokens.js';

/** The short-lived key of a login, and what its nonce is made of. */
export interface Session {
  /** With its scheme's flag in front. */
  readonly ephemeralKey: Uint8Array;
  readonly maxEpoch: bigint;
  readonly randomness: bigint;
}

const SALT_BYTES = 16;
const MAX_CLAIM_NAME_LENGTH = 32;
const NONCE_BYTES = 20;
/** The longest, with its flag. A key counts as a number, so zeros in front change nothing. */
const KEY_BYTES = 34;

export function nonceOf({ ephemeralKey, maxEpoch, randomness }: Session): string {
  const hash = poseidon([...keyHalves(ephemeralKey), maxEpoch, randomness]);
  return toBigEndian(BigInt.asUintN(8 * NONCE_BYTES, hash), NONCE_BYTES).toString('base64url');
}

/** The same for a user of an app on every node, and so is the address. */
export function saltOf({ sub, aud }: Pick<Login, 'sub' | 'aud'>): bigint {
  return fromBigEndian(
    createHash('sha256')
      .update(JSON.stringify([aud, sub]))
      .digest()
      .subarray(0, SALT_BYTES),
  );
}

function addressSeedOf(salt: bigint, claimName: string, claim: string, aud: string): bigint {
  return poseidon([
    hashText(claimName, MAX_CLAIM_NAME_LENGTH),
    hashText(claim, MAX_CLAIM_LENGTHS.sub),
    hashText(aud, MAX_CLAIM_LENGTHS.aud),
    poseidon([salt]),
  ]);
}

/** The characters of the payload's base64 that cover the member `iss` and what ends it. */
function issuerClaimOf(payload: string): TokenParts['issBase64Details'] {
  const found = /"iss"\s*:\s*"[^"]*"\s*[,}]/.exec(Buffer.from(payload, 'base64url').toString('latin1'));
  if (!found) throw new LoginError('The token must have its iss claim written without escapes');
  const start = Math.floor((4 * found.index) / 3);
  const end = Math.ceil((4 * (found.index + found[0].length)) / 3);
  return { value: payload.slice(start, end), indexMod4: start % 4 };
}

/** Checks what Sui's circuit checks: the issuer's signature, and that the token's nonce is the session's. */
export async function prove(
  jwt: unknown,
  session: Session,
  salt: bigint,
  keyClaimName: unknown,
): Promise<ZkLoginInputs> {
  const claims = await readToken(jwt, 'jwt');
  if (keyClaimName !== 'sub' && keyClaimName !== 'email')
    throw new LoginError('keyClaimName must be "sub" or "email"');
  const nonce = nonceOf(session);
  if (claims.nonce !== nonce) {
    throw new LoginError(
      `The token's nonce is ${claims.nonce}, but extendedEphemeralPublicKey, maxEpoch and jwtRandomness give ${nonce}`,
    );
  }
  const [headerBase64 = '', payload = ''] = String(jwt).split('.');
  if (headerBase64.length > MAX_HEADER_LENGTH) throw new LoginError("The token's header is too long");
  const shown = {
    issBase64Details: issuerClaimOf(payload),
    headerBase64,
    addressSeed: addressSeedOf(
      salt,
      keyClaimName,
      requireClaim(keyClaimName, claims[keyClaimName]),
      claims.aud,
    ),
  };
  const modulus = fromBigEndian(Buffer.from(mockIssuerKey().n, 'base64url'));
  return { proofPoints: mockProof(publicInputOf({ ...shown, ...session, modulus })), ...shown };
}

/** Sui's prover takes each number in decimal or as base64 bytes. */
function readNumber(request: Record<string, unknown>, name: string, mostBytes: number): bigint {
  const given = request[name];
  if (given === undefined) throw new LoginError(`${name} is missing`);
  const text = Number.isSafeInteger(given) ? String(given) : given;
  const bytes = typeof text === 'string' && text !== '' ? parseBase64(text) : undefined;
  const value =
    typeof text === 'string' && /^\d{1,99}$/.test(text) ? BigInt(text) : bytes && fromBigEndian(bytes);
  if (value === undefined || value >> BigInt(8 * mostBytes) > 0n)
    throw new LoginError(`${name} must be a decimal string or base64, of at most ${mostBytes} bytes`);
  return value;
}

/** The reply leaves out the address seed, as Sui's does: the app must work it out. */
export async function answerProofRequest(request: Record<string, unknown>): Promise<object> {
  const key = readNumber(request, 'extendedEphemeralPublicKey', KEY_BYTES);
  const session = {
    ephemeralKey: toBigEndian(key, KEY_BYTES),
    maxEpoch: readNumber(request, 'maxEpoch', 8),
    randomness: readNumber(request, 'jwtRandomness', SALT_BYTES),
  };
  const salt = readNumber(request, 'salt', SALT_BYTES);
  const { addressSeed: _, ...reply } = await prove(request.jwt, session, salt, request.keyClaimName);
  return withDecimals(reply);
}

/** The form in which provers give, and SDKs take, a proof's numbers. */
export function withDecimals<Result>(inputs: Partial<ZkLoginInputs>): Result {
  return JSON.parse(
    JSON.stringify(inputs, (_, value) => (typeof value === 'bigint' ? String(value) : value)),
  );
}
