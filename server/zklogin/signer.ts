import { createHash } from 'node:crypto';
import { Ed25519Keypair } from '@mysten/sui/keypairs/ed25519';
import { ZkLoginSigner } from '@mysten/sui/zklogin';
import { nonceOf, prove, saltOf, withDecimals } from './prover.js';
import { DEFAULT_AUDIENCE, issueToken, LoginError, requireClaim } from './tokens.js';

export interface SignerRequest {
  readonly sub: string;
  readonly aud?: string | undefined;
  readonly maxEpoch: number | bigint | string;
  readonly ephemeralSecret?: Uint8Array;
  readonly salt?: bigint;
}

/** A whole login with the mock issuer. The same request gives the same signatures. */
export async function logIn(request: SignerRequest): Promise<ZkLoginSigner> {
  const user = {
    sub: requireClaim('sub', request.sub),
    aud: requireClaim('aud', request.aud ?? DEFAULT_AUDIENCE),
  };
  const maxEpoch = /^\d+$/.test(String(request.maxEpoch)) ? Number(request.maxEpoch) : Number.NaN;
  if (!Number.isSafeInteger(maxEpoch))
    throw new LoginError(`maxEpoch must be an epoch's number, not ${request.maxEpoch}`);
  const {
    salt = saltOf(user),
    ephemeralSecret = createHash('sha256').update(JSON.stringify(user)).digest(),
  } = request;
  const ephemeralSigner = Ed25519Keypair.fromSecretKey(ephemeralSecret);
  const session = {
    ephemeralKey: ephemeralSigner.getPublicKey().toSuiBytes(),
    maxEpoch: BigInt(maxEpoch),
    randomness: 0n,
  };
  const inputs = await prove(await issueToken({ ...user, nonce: nonceOf(session) }), session, salt, 'sub');
  return new ZkLoginSigner({ ephemeralSigner, maxEpoch, inputs: withDecimals(inputs), legacyAddress: false });
}
