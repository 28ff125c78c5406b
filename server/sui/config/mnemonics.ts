import { generateMnemonic, validateMnemonic } from '@scure/bip39';
import { wordlist } from '@scure/bip39/wordlists/english.js';
import { SuiError } from '../errors.js';
import { Key, type KeyScheme } from './key.js';

const ENTROPY_BITS = new Map([
  ['word12', 128],
  ['word15', 160],
  ['word18', 192],
  ['word21', 224],
  ['word24', 256],
]);

const DERIVATIONS = {
  Ed25519: {
    defaultPath: "m/44'/784'/0'/0'/0'",
    load: async () => (await import('@mysten/sui/keypairs/ed25519')).Ed25519Keypair,
  },
  Secp256k1: {
    defaultPath: "m/54'/784'/0'/0/0",
    load: async () => (await import('@mysten/sui/keypairs/secp256k1')).Secp256k1Keypair,
  },
  Secp256r1: {
    defaultPath: "m/74'/784'/0'/0/0",
    load: async () => (await import('@mysten/sui/keypairs/secp256r1')).Secp256r1Keypair,
  },
};

export async function keyFromPhrase(phrase: string, scheme: KeyScheme, path?: string): Promise<Key> {
  const words = phrase.trim().split(/\s+/).join(' ');
  // The message leaves the words out, since they may be a real phrase with one slip.
  if (!validateMnemonic(words, wordlist))
    throw new SuiError('Invalid mnemonic phrase: a word, the number of words or the checksum is wrong');
  const { defaultPath, load } = DERIVATIONS[scheme];
  const keypairs = await load();
  try {
    return Key.fromBech32(keypairs.deriveKeypair(words, path ?? defaultPath).getSecretKey()) as Key;
  } catch (cause) {
    throw new SuiError(`Invalid path ${path}: that of a ${scheme} key has the form ${defaultPath}`, {
      cause,
    });
  }
}

export async function generateKey(
  scheme: KeyScheme,
  path?: string,
  wordLength = 'word12',
): Promise<{ key: Key; phrase: string }> {
  const bits = ENTROPY_BITS.get(wordLength);
  if (!bits) throw new SuiError(`Invalid word length: it is one of ${[...ENTROPY_BITS.keys()].join(', ')}`);
  const phrase = generateMnemonic(wordlist, bits);
  return { key: await keyFromPhrase(phrase, scheme, path), phrase };
}
