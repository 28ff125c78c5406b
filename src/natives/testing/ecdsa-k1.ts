import { chacha12 } from '@noble/ciphers/chacha.js';
import {
  bytesToVector,
  type MoveValue,
  moveAbort,
  type NativeModule,
  vectorToBytes,
} from '../../vm/index.js';
import { chargedDigest } from '../crypto/ecdsa.js';
import { nobleK1 } from '../crypto/libraries.js';

const INVALID_PRIVATE_KEY = 3;
const INVALID_HASH_FUNCTION = 4;
const INVALID_SEED = 5;

const KEY_LENGTH = 32;
const FREE = { charge(): void {} };

export const ecdsaK1TestNatives: NativeModule = {
  /** Sui draws the key from Rust's `StdRng`, which is the key stream of ChaCha12. */
  secp256k1_keypair_from_seed(_call, seed: number[]): MoveValue {
    if (seed.length !== KEY_LENGTH) throw moveAbort(INVALID_SEED);
    const privateKey = chacha12(vectorToBytes(seed), new Uint8Array(12), new Uint8Array(KEY_LENGTH));
    return [bytesToVector(privateKey), bytesToVector(nobleK1().secp256k1.getPublicKey(privateKey))];
  },

  secp256k1_sign(
    _call,
    privateKey: number[],
    message: number[],
    hash: number,
    isRecoverable: boolean,
  ): number[] {
    const { secp256k1 } = nobleK1();
    const key = vectorToBytes(privateKey);
    if (!secp256k1.utils.isValidSecretKey(key)) throw moveAbort(INVALID_PRIVATE_KEY);
    const digest = chargedDigest(FREE, 0, message, hash);
    if (!digest) throw moveAbort(INVALID_HASH_FUNCTION);
    const [recovery, ...signature] = secp256k1.sign(digest, key, { prehash: false, format: 'recovered' });
    return isRecoverable ? [...signature, recovery as number] : signature;
  },
};
