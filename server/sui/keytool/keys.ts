import { parseBase64, toHex } from '../../../src/types/bytes.js';
import { flag, optional, required } from '../command-line/arguments.js';
import { command, type Subcommands } from '../command-line/command.js';
import { identity, path, text } from '../command-line/values.js';
import { readIfPresent, writePrivately } from '../config/files.js';
import { Key, keyScheme, SECRET_LENGTH } from '../config/key.js';
import { sortedByAlias } from '../config/keystore.js';
import { SuiError } from '../errors.js';
import { printResult } from '../output.js';
import { type KeytoolOptions, openKeystore, show } from './options.js';

const SCHEME = required(keyScheme, { positional: true, help: 'ed25519, secp256k1 or secp256r1' });
const DERIVATION_PATH = optional(text, { positional: true, help: "Default: the scheme's first" });
const HEX = /^(0x)?([0-9a-f]{2})*$/i;

function describe({ key, alias, mnemonic }: { key: Key; alias?: string; mnemonic?: string }): object {
  return {
    alias: alias ?? null,
    suiAddress: key.address,
    publicBase64Key: key.publicBase64,
    keyScheme: key.scheme.toLowerCase(),
    flag: key.flag,
    mnemonic,
    peerId: key.scheme === 'Ed25519' ? toHex(key.publicKey) : null,
  };
}

const generate = command({
  about: 'Make a key with a recovery phrase, and write it to ADDRESS.key',
  arguments: {
    keyScheme: SCHEME,
    derivationPath: DERIVATION_PATH,
    wordLength: optional(text, { positional: true, help: 'word12 (the default) to word24' }),
  },
  async run(values, options: KeytoolOptions) {
    const { generateKey } = await import('../config/mnemonics.js');
    const { key, phrase } = await generateKey(values.keyScheme, values.derivationPath, values.wordLength);
    writePrivately(`${key.address}.key`, key.toBase64());
    show(options, describe({ key, mnemonic: phrase }));
  },
});

const importKey = command({
  about: 'Add a key to the keystore',
  arguments: {
    alias: optional(text),
    inputString: required(text, { positional: true, help: 'suiprivkey1…, or a recovery phrase' }),
    keyScheme: SCHEME,
    derivationPath: DERIVATION_PATH,
  },
  async run({ alias, inputString, ...values }, options: KeytoolOptions) {
    if (HEX.test(inputString))
      throw new SuiError(
        'A key in hex cannot be imported. Use `sui keytool convert`, and import its suiprivkey form.',
      );
    const key =
      Key.fromBech32(inputString) ??
      (await (
        await import('../config/mnemonics.js')
      ).keyFromPhrase(inputString, values.keyScheme, values.derivationPath));
    show(options, describe(openKeystore(options).add(key, alias)));
  },
});

const exportKey = command({
  about: 'Print a private key of the keystore',
  arguments: { keyIdentity: required(identity, { help: 'An address or its alias' }) },
  run({ keyIdentity }, options: KeytoolOptions) {
    const found = openKeystore(options).get(keyIdentity);
    show(options, { exportedPrivateKey: found.key.toBech32(), key: describe(found) });
  },
});

const listKeys = command({
  about: "List the keystore's public keys",
  arguments: { sortByAlias: flag({ short: 's', help: 'Sort by alias instead of address' }) },
  run({ sortByAlias }, options: KeytoolOptions) {
    const { keys } = openKeystore(options);
    show(options, (sortByAlias ? sortedByAlias(keys) : keys).map(describe));
  },
});

/** A secret with no flag is taken for Ed25519. */
function keyInAnyForm(value: string): Key {
  if (HEX.test(value)) {
    const secret = Buffer.from(value.replace(/^0x/i, ''), 'hex');
    if (secret.length === SECRET_LENGTH) return new Key('Ed25519', secret);
    throw new SuiError(`Invalid private key length, expected ${SECRET_LENGTH} but got ${secret.length}`);
  }
  const bytes = parseBase64(value);
  const key =
    bytes?.length === SECRET_LENGTH
      ? new Key('Ed25519', bytes)
      : (Key.fromBech32(value) ?? Key.fromBytes(bytes));
  if (!key) throw new SuiError('Invalid private key encoding');
  return key;
}

const convert = command({
  about: 'Print a private key in each of its forms',
  arguments: { value: required(text, { positional: true, help: 'In Bech32, Base64 or hex' }) },
  run({ value }, options: KeytoolOptions) {
    const key = keyInAnyForm(value);
    show(options, {
      bech32WithFlag: key.toBech32(),
      base64WithFlag: key.toBase64(),
      hexWithoutFlag: Buffer.from(key.toBase64(), 'base64').toString('hex', 1),
      scheme: key.scheme.toLowerCase(),
    });
  },
});

const showFile = command({
  about: 'Print the public key of a file that `generate` wrote',
  arguments: { file: required(path, { positional: true }) },
  run({ file }, options: KeytoolOptions) {
    const key = Key.fromBase64(readIfPresent(file)?.trim() ?? '');
    if (!key) throw new SuiError(`Failed to read keypair at path ${JSON.stringify(file)}`);
    show(options, describe({ key }));
  },
});

const updateAlias = command({
  about: 'Rename a key',
  arguments: {
    oldAlias: required(text, { positional: true }),
    newAlias: optional(text, { positional: true }),
  },
  run({ oldAlias, ...values }, options: KeytoolOptions) {
    const newAlias = openKeystore(options).rename(oldAlias, values.newAlias);
    printResult(options, { oldAlias, newAlias }, () => `Old alias ${oldAlias} was updated to ${newAlias}`);
  },
});

export const KEY_COMMANDS: Subcommands<KeytoolOptions> = {
  generate,
  import: importKey,
  export: exportKey,
  list: listKeys,
  convert,
  show: showFile,
  'update-alias': updateAlias,
};
