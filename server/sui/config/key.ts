import { createECDH, randomBytes } from 'node:crypto';
import { bech32 } from '@scure/base';
import type { KeyScheme } from '../../../src/execution/signatures/keys.js';
import { Ed25519Key } from '../../../src/node/accounts.js';
import { type Address, addressFromBytes } from '../../../src/types/address.js';
import { parseBase64, toBase64 } from '../../../src/types/bytes.js';
import { blake2b256 } from '../../../src/types/digest.js';
import { TRANSACTION_INTENT } from '../../../src/types/transaction-bcs.js';
import type { ValueReader } from '../command-line/arguments.js';
import { unsupported } from '../errors.js';

export type { KeyScheme };

/** In the order of their flags. */
export const KEY_SCHEMES: readonly KeyScheme[] = ['Ed25519', 'Secp256k1', 'Secp256r1'];
export const SECRET_LENGTH = 32;

const BECH32_PREFIX = 'suiprivkey';

export const keyScheme: ValueReader<KeyScheme> = (word) => {
  if (word === 'bls12381') throw unsupported("the scheme of validators' keys, bls12381,");
  const scheme = KEY_SCHEMES.find((candidate) => candidate.toLowerCase() === word);
  if (!scheme) throw new Error('possible values: ed25519, secp256k1, secp256r1');
  return scheme;
};

function publicKeyOf(scheme: KeyScheme, secret: Uint8Array): Uint8Array {
  if (scheme === 'Ed25519') return new Ed25519Key(secret).publicKey;
  const pair = createECDH(scheme === 'Secp256k1' ? 'secp256k1' : 'prime256v1');
  pair.setPrivateKey(secret);
  return pair.getPublicKey(null, 'compressed');
}

/** A key pair of the keystore. Node's own cryptography derives its address, since the SDK's is slow to load. */
export class Key {
  readonly flag: number;
  readonly publicKey: Uint8Array;
  readonly address: Address;
  readonly #secret: Uint8Array;

  constructor(
    readonly scheme: KeyScheme,
    secret: Uint8Array,
  ) {
    this.#secret = secret;
    this.flag = KEY_SCHEMES.indexOf(scheme);
    this.publicKey = publicKeyOf(scheme, secret);
    this.address = addressFromBytes(blake2b256(this.#flagged(this.publicKey)));
  }

  static random(): Key {
    return new Key('Ed25519', randomBytes(SECRET_LENGTH));
  }

  /** From a flag and a secret, if that is what the bytes are. */
  static fromBytes(bytes: Uint8Array | undefined): Key | undefined {
    const scheme = KEY_SCHEMES[bytes?.[0] ?? -1];
    if (!scheme || bytes?.length !== 1 + SECRET_LENGTH) return undefined;
    try {
      return new Key(scheme, bytes.subarray(1));
    } catch {
      // Not a scalar of the curve.
      return undefined;
    }
  }

  /** The form of `sui.keystore`. */
  static fromBase64(text: string): Key | undefined {
    return Key.fromBytes(parseBase64(text));
  }

  /** The form `suiprivkey1…`. */
  static fromBech32(text: string): Key | undefined {
    const decoded = bech32.decodeUnsafe(text);
    const bytes = decoded?.prefix === BECH32_PREFIX && bech32.fromWordsUnsafe(decoded.words);
    return Key.fromBytes(bytes || undefined);
  }

  /** With its flag, as `sui.aliases` and `keytool` show it. */
  get publicBase64(): string {
    return toBase64(this.#flagged(this.publicKey));
  }

  toBase64(): string {
    return toBase64(this.#flagged(this.#secret));
  }

  toBech32(): string {
    return bech32.encode(BECH32_PREFIX, bech32.toWords(this.#flagged(this.#secret)));
  }

  /** A serialized signature: flag, signature, public key. */
  async sign(message: Uint8Array, intent: Uint8Array = TRANSACTION_INTENT): Promise<Uint8Array> {
    return Buffer.concat([
      this.#flagged(await this.#signDigest(blake2b256(intent, message))),
      this.publicKey,
    ]);
  }

  async #signDigest(digest: Uint8Array): Promise<Uint8Array> {
    if (this.scheme === 'Ed25519') return new Ed25519Key(this.#secret).sign(digest);
    // Sui's ECDSA is deterministic, and OpenSSL's is not.
    const curve =
      this.scheme === 'Secp256k1'
        ? (await import('@noble/curves/secp256k1.js')).secp256k1
        : (await import('@noble/curves/nist.js')).p256;
    return curve.sign(digest, this.#secret, { lowS: true });
  }

  #flagged(bytes: Uint8Array): Uint8Array {
    return Buffer.concat([Uint8Array.of(this.flag), bytes]);
  }
}
