import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { flag, optional, type Values } from '../command-line/arguments.js';
import { path, text } from '../command-line/values.js';
import { SuiError } from '../errors.js';
import { print } from '../output.js';
import { envOf, LOCAL_RPC, publicEnv } from './client-config.js';
import { CLIENT_FILE, configDirectory, KEYSTORE_FILE } from './files.js';
import { Keystore } from './keystore.js';
import { Wallet } from './wallet.js';

/** What `sui client` and `sui move` take before their subcommand. */
export const WALLET_ARGUMENTS = {
  clientConfig: optional(path, {
    long: 'client.config',
    help: 'The client.yaml to use; made if it is missing',
  }),
  clientEnv: optional(text, { long: 'client.env', help: 'The environment of that file to use' }),
  yes: flag({ short: 'y', help: 'Make a missing configuration without asking' }),
};

export type WalletOptions = Values<typeof WALLET_ARGUMENTS>;

export function walletPath({ clientConfig }: Partial<WalletOptions> = {}): string {
  return clientConfig ?? join(configDirectory(), CLIENT_FILE);
}

/** That which the folder's `client.yaml` names, or else its `sui.keystore`. */
export function keystoreOf(directory: string): Keystore {
  const file = join(directory, CLIENT_FILE);
  return existsSync(file) ? new Wallet(file).keystore : new Keystore(join(directory, KEYSTORE_FILE));
}

async function readLine(): Promise<string> {
  const { createInterface } = await import('node:readline');
  for await (const line of createInterface({ input: process.stdin })) {
    process.stdin.destroy();
    return line;
  }
  return '';
}

async function createWallet(file: string, { yes }: WalletOptions): Promise<void> {
  if (!yes) {
    print(`No sui config found in \`${file}\`, create one [Y/n]?`);
    if (!/^y?$/i.test((await readLine()).trim())) throw new SuiError('No config found, aborting');
  }
  const { key, phrase } = await (await import('./mnemonics.js')).generateKey('Ed25519');
  const keystore = new Keystore(resolve(dirname(file), KEYSTORE_FILE));
  const isNew = Wallet.create(file, keystore.path, (config) => {
    keystore.add(key);
    for (const network of ['testnet', 'mainnet', 'devnet']) config.addEnv(publicEnv(network));
    config.addEnv(envOf('local', LOCAL_RPC));
    config.activeEnv = 'testnet';
    config.activeAddress = key.address;
  });
  if (!isNew) return;
  const { alias } = keystore.get(key.address);
  print(`Generated new keypair and alias for address with scheme "ed25519" [${alias}: ${key.address}]`);
  print(`  secret recovery phrase : [${phrase}]`);
  print(`Created ${JSON.stringify(file)}`);
  print('Set active environment to testnet');
}

/** On a first run this asks, and makes the configuration that Sui's CLI would. */
export async function openWallet(options: WalletOptions): Promise<Wallet> {
  const file = walletPath(options);
  if (!existsSync(file)) await createWallet(file, options);
  return new Wallet(file, options.clientEnv);
}
