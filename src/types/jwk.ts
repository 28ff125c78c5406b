import type { BcsReader } from './bcs-reader.js';
import type { BcsWriter } from './bcs-writer.js';

export interface JwkId {
  readonly iss: string;
  readonly kid: string;
}

/** An OpenID issuer's RSA key, in the terms of RFC 7517. */
export interface Jwk extends JwkId {
  readonly kty: string;
  readonly e: string;
  /** The modulus, in unpadded base64url. */
  readonly n: string;
  readonly alg: string;
}

export interface ActiveJwk extends Jwk {
  /** The last epoch in which the issuer was seen to publish the key. */
  readonly epoch: bigint;
}

/** A key as an issuer publishes it. Other members, such as `use`, are ignored. */
export interface PublishedJwk {
  readonly kid: string;
  readonly n: string;
  readonly kty?: string;
  readonly e?: string;
  readonly alg?: string;
}

/** One key, or the whole document at an issuer's `jwks_uri`. */
export type PublishedJwks = PublishedJwk | { readonly keys: readonly PublishedJwk[] };

/** The only kind of key that zkLogin takes. */
export const RS256 = { kty: 'RSA', e: 'AQAB', alg: 'RS256' } as const;

export function findJwk<Key extends JwkId>(keys: readonly Key[], { iss, kid }: JwkId): Key | undefined {
  return keys.find((key) => key.iss === iss && key.kid === kid);
}

export function writeActiveJwk(writer: BcsWriter, { iss, kid, kty, e, n, alg, epoch }: ActiveJwk): void {
  writer.string(iss).string(kid).string(kty).string(e).string(n).string(alg).u64(epoch);
}

export function readActiveJwk(reader: BcsReader): ActiveJwk {
  return {
    iss: reader.string(),
    kid: reader.string(),
    kty: reader.string(),
    e: reader.string(),
    n: reader.string(),
    alg: reader.string(),
    epoch: reader.u64(),
  };
}
