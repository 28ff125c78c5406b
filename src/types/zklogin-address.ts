import { type Address, addressFromBytes } from './address.js';
import { asBuffer, toHex } from './bytes.js';
import { blake2b256 } from './digest.js';

/** Who a zkLogin signature is from. The seed hides the user, the app and the salt. */
export interface ZkLoginIdentity {
  readonly iss: string;
  readonly addressSeed: bigint;
}

const ZKLOGIN_FLAG = Uint8Array.of(5);
const SEED_DIGITS = 64;

/** A seed with leading zero bytes has two forms, and so two addresses. */
export type SeedForm = 'padded' | 'unpadded';

/** What stands in for a public key: the issuer's length, the issuer, and the seed as a big-endian number. */
export function zkLoginIdentifier({ iss, addressSeed }: ZkLoginIdentity, form: SeedForm): Uint8Array {
  const digits = addressSeed.toString(16);
  const width = form === 'padded' ? SEED_DIGITS : digits.length + (digits.length % 2);
  const issuer = Buffer.from(iss);
  return Buffer.concat([
    Uint8Array.of(issuer.length),
    issuer,
    Buffer.from(digits.padStart(width, '0'), 'hex'),
  ]);
}

export function readZkLoginIdentifier(bytes: Uint8Array): ZkLoginIdentity {
  const seedStart = 1 + (bytes[0] ?? 0);
  return {
    iss: asBuffer(bytes).toString('utf8', 1, seedStart),
    addressSeed: BigInt(`0x0${toHex(bytes.subarray(seedStart))}`),
  };
}

export function zkLoginAddress(identity: ZkLoginIdentity, form: SeedForm): Address {
  return addressFromBytes(blake2b256(ZKLOGIN_FLAG, zkLoginIdentifier(identity, form)));
}
