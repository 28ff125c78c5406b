import { createPrivateKey, createPublicKey, type KeyObject, sign } from 'node:crypto';
import { bech32 } from '@scure/base';
import { type Address, addressFromBytes } from '../types/address.js';
import { toBase64 } from '../types/bytes.js';
import { blake2b256 } from '../types/digest.js';
import { TRANSACTION_INTENT } from '../types/transaction-bcs.js';

/** Public, like the keys that follow from it: never use them on a real network. */
export const DEFAULT_SEED = 'sui-mock-node';

export interface Account {
  readonly address: Address;
  /** Ed25519, in base64. */
  readonly publicKey: string;
  /** In the `suiprivkey1…` form that `Ed25519Keypair.fromSecretKey` and `sui keytool import` take. */
  readonly privateKey: string;
}

const ED25519_FLAG = Uint8Array.of(0);
/** What RFC 8410 puts before a secret. Unlike a JWK, this form needs no public key. */
const PKCS8_PREFIX = Buffer.from('302e020100300506032b657004220420', 'hex');

export class Ed25519Key {
  readonly publicKey: Uint8Array;
  readonly #key: KeyObject;

  constructor(secret: Uint8Array) {
    this.#key = createPrivateKey({
      key: Buffer.concat([PKCS8_PREFIX, secret]),
      format: 'der',
      type: 'pkcs8',
    });
    this.publicKey = Buffer.from(createPublicKey(this.#key).export({ format: 'jwk' }).x ?? '', 'base64url');
  }

  sign(message: Uint8Array): Uint8Array {
    return sign(null, message, this.#key);
  }
}

/** An Ed25519 key that follows from the seed and a label. */
export class SeededKey {
  readonly account: Account;
  readonly #key: Ed25519Key;

  constructor(seed: string, label: string) {
    const secret = Buffer.from(blake2b256(Buffer.from(JSON.stringify([seed, label]))));
    this.#key = new Ed25519Key(secret);
    this.account = {
      address: addressFromBytes(blake2b256(ED25519_FLAG, this.#key.publicKey)),
      publicKey: toBase64(this.#key.publicKey),
      privateKey: bech32.encode('suiprivkey', bech32.toWords(Buffer.concat([ED25519_FLAG, secret]))),
    };
  }

  signTransaction(bytes: Uint8Array): Uint8Array {
    const signature = this.#key.sign(blake2b256(TRANSACTION_INTENT, bytes));
    return Buffer.concat([ED25519_FLAG, signature, this.#key.publicKey]);
  }
}

export function accountKey(seed: string, index: number): SeededKey {
  return new SeededKey(seed, `account ${index}`);
}

export function faucetKey(seed: string): SeededKey {
  return new SeededKey(seed, 'faucet');
}
