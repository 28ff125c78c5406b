import { copyFileSync, existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parse, stringify } from 'yaml';
import { messageOf } from '../../../src/toolchain/support/errors.js';
import { type Address, parseAddress } from '../../../src/types/address.js';
import { OPTIONS } from '../../options.js';
import { envOf, LOCAL_RPC, publicEnv } from '../config/client-config.js';
import { CLIENT_FILE, KEYSTORE_FILE, readIfPresent, writePrivately } from '../config/files.js';
import { Key } from '../config/key.js';
import { Keystore } from '../config/keystore.js';
import { Wallet } from '../config/wallet.js';
import { SuiError } from '../errors.js';
import { note } from '../output.js';
import {
  DEFAULT_COINS,
  GENESIS_EPOCH_MS,
  type GenesisAccount,
  type GenesisConfig,
  readAccounts,
} from './genesis-config.js';

export const NETWORK_FILE = 'network.yaml';
export const GENESIS_FILE = 'genesis.blob';
/** The chain's data directory. Its name is none of Sui's, so both can keep a chain in one folder. */
export const CHAIN_FOLDER = 'sui_mock_node_db';

const OUR_SECTION = 'sui_mock_node';
const REPLACED_PREFIX = 'replaced-';
const WALLET_FILES = [CLIENT_FILE, KEYSTORE_FILE, 'sui.aliases'];
const NEW_KEYS = 5;

/** What `sui genesis` decides, and the first `sui start` acts on. */
export interface Network {
  readonly epochDurationMs: number;
  readonly funded: readonly Address[];
  /** Those of `--from-config`, which have amounts of their own. */
  readonly accounts?: readonly GenesisAccount[];
}

export interface GenesisRequest {
  readonly force?: boolean;
  readonly epochDurationMs?: number | undefined;
  readonly withFaucet?: boolean;
  /** Its accounts are funded in place of the keystore's. */
  readonly config?: GenesisConfig;
}

/** `undefined` for a file that Sui's own CLI wrote. */
export function readNetwork(file: string): Network | undefined {
  const fail = (reason: string): never => {
    throw new SuiError(`Cannot open Sui network config file at ${JSON.stringify(file)}: ${reason}`);
  };
  const content = readIfPresent(file) ?? fail('there is none. Make it with `sui genesis`.');
  if (!content.includes(`${OUR_SECTION}:`)) return undefined;
  let section: { epoch_duration_ms?: unknown; funded?: unknown; accounts?: unknown } | undefined;
  let accounts: GenesisAccount[] = [];
  try {
    section = parse(content, { schema: 'failsafe' })?.[OUR_SECTION];
    accounts = readAccounts(section?.accounts ?? []);
  } catch (error) {
    fail(messageOf(error));
  }
  const funded = Array.isArray(section?.funded) ? section.funded : [];
  return {
    epochDurationMs:
      OPTIONS.epochDurationMs.read(section?.epoch_duration_ms) ??
      fail(`epoch_duration_ms must be ${OPTIONS.epochDurationMs.expected}`),
    funded: funded.map((entry) => parseAddress(String(entry)) ?? fail('`funded` must list addresses')),
    accounts,
  };
}

function hasWorkingWallet(directory: string): boolean {
  try {
    return [
      new Keystore(join(directory, KEYSTORE_FILE)),
      new Wallet(join(directory, CLIENT_FILE)).keystore,
    ].every(Boolean);
  } catch (error) {
    if (error instanceof SuiError) return false;
    throw error;
  }
}

/** Where Sui deletes, this moves aside: any file here may hold a key. Like Sui, it goes on with a working wallet. */
function clear(directory: string, names: readonly string[]): void {
  const kept = hasWorkingWallet(directory) ? WALLET_FILES : [];
  rmSync(join(directory, CHAIN_FOLDER), { recursive: true, force: true });
  const day = new Date().toISOString().slice(0, 10);
  const aside = mkdtempSync(join(directory, `${REPLACED_PREFIX}${day}-`));
  for (const name of names.filter((entry) => entry !== CHAIN_FOLDER))
    (kept.includes(name) ? copyFileSync : renameSync)(join(directory, name), join(aside, name));
  note(`The earlier configuration and keystore are kept in ${aside}`);
}

function makeRoom(directory: string, force: boolean): void {
  try {
    const names = readdirSync(directory).filter((name) => !name.startsWith(REPLACED_PREFIX));
    if (names.length === 0) return;
    if (force) clear(directory, names);
    else if (names.sort().join() !== [CLIENT_FILE, KEYSTORE_FILE].join()) {
      throw new SuiError(
        `Cannot run genesis with non-empty Sui config directory ${directory}, please use the --force/-f option to remove the existing configuration. For a chain that is not kept, use \`sui start --force-regenesis\`.`,
      );
    }
  } catch (cause) {
    if (cause instanceof SuiError) throw cause;
    throw new SuiError(`Cannot open Sui config dir ${JSON.stringify(directory)}: ${messageOf(cause)}`, {
      cause,
    });
  }
}

/** Those of the folder's keystore, or else some that need keys. */
export function defaultAccounts(directory: string): GenesisAccount[] {
  const keystore = new Keystore(join(directory, KEYSTORE_FILE));
  const addresses = existsSync(keystore.path)
    ? keystore.keys.map(({ key }) => key.address)
    : Array.from<undefined>({ length: NEW_KEYS });
  return addresses.map((address) => ({ address, gas_amounts: DEFAULT_COINS }));
}

export function withFaucetAccount(
  accounts: readonly GenesisAccount[],
  withFaucet = false,
): readonly GenesisAccount[] {
  return withFaucet ? [...accounts, { gas_amounts: DEFAULT_COINS }] : accounts;
}

/** Writes the files of `sui genesis`. The chain itself is made by the first start. */
export function writeGenesis(
  directory: string,
  { force = false, epochDurationMs, withFaucet, config: given }: GenesisRequest,
): void {
  makeRoom(directory, force);
  const keystore = new Keystore(join(directory, KEYSTORE_FILE));
  // Random, not the node's public ones: this keystore may later be used on a real network.
  const newKeys: Key[] = [];
  const newAddress = (): Address => (newKeys[newKeys.push(Key.random()) - 1] as Key).address;
  const accounts = withFaucetAccount(given?.accounts ?? defaultAccounts(directory), withFaucet).map(
    ({ address = newAddress(), gas_amounts }) => ({ address, gas_amounts }),
  );
  if (newKeys.length > 0) keystore.addAll(newKeys);

  const file = join(directory, CLIENT_FILE);
  Wallet.create(file, keystore.path, () => undefined);
  new Wallet(file).update((config) => {
    config.addEnv(envOf('localnet', LOCAL_RPC));
    config.addEnv(publicEnv('devnet'));
    config.activeAddress ??= keystore.keys.at(-1)?.key.address;
    config.activeEnv ??= config.envs[0]?.alias;
  });
  // Scripts look for this file to tell whether a genesis was made.
  writePrivately(join(directory, GENESIS_FILE), `sui-mock-node makes its genesis from ${NETWORK_FILE}.\n`);
  const section = {
    epoch_duration_ms: epochDurationMs ?? given?.epochDurationMs ?? GENESIS_EPOCH_MS,
    ...(given ? { accounts } : { funded: accounts.map(({ address }) => address) }),
  };
  writePrivately(
    join(directory, NETWORK_FILE),
    stringify({ [OUR_SECTION]: section }, { aliasDuplicateObjects: false }),
  );
}

export function ensureDirectory(directory: string): string {
  mkdirSync(directory, { recursive: true });
  return directory;
}
