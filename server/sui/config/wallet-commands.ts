import type { ClientOptions } from '../client/options.js';
import { flag, optional, required } from '../command-line/arguments.js';
import { command, type Subcommands } from '../command-line/command.js';
import { identity, text } from '../command-line/values.js';
import { SuiError } from '../errors.js';
import { note, printResult } from '../output.js';
import { table } from '../tables.js';
import type { Env } from './client-config.js';
import { keyScheme } from './key.js';
import { sortedByAlias } from './keystore.js';
import { openWallet } from './open-wallet.js';

const star = (isActive: boolean): string => (isActive ? '*' : '');

const activeAddress = command({
  about: 'Print the address that commands use by default',
  arguments: {},
  async run(_values, options: ClientOptions) {
    const wallet = await openWallet(options);
    const address = wallet.keystore.keys.length > 0 ? wallet.activeAddress() : null;
    printResult(options, address, () => address ?? 'None');
  },
});

const activeEnv = command({
  about: 'Print the environment that commands use by default',
  arguments: {},
  async run(_values, options: ClientOptions) {
    const alias = (await openWallet(options)).findActiveEnv()?.alias ?? null;
    printResult(options, alias, () => alias ?? 'None');
  },
});

const addresses = command({
  about: "List the keystore's addresses",
  arguments: { sortByAlias: flag({ short: 's', help: 'Sort by alias instead of address' }) },
  async run({ sortByAlias }, options: ClientOptions) {
    const wallet = await openWallet(options);
    const active = wallet.activeAddress();
    const { keys } = wallet.keystore;
    const rows = (sortByAlias ? sortedByAlias(keys) : keys).map(({ alias, key }) => [alias, key.address]);
    printResult(options, { activeAddress: active, addresses: rows }, () =>
      table([
        ['alias', 'address', 'active address'],
        ...rows.map((row) => [...row, star(row[1] === active)]),
      ]),
    );
  },
});

const envs = command({
  about: 'List the environments',
  arguments: {},
  async run(_values, options: ClientOptions) {
    const wallet = await openWallet(options);
    const all = wallet.config.envs;
    const active = wallet.findActiveEnv()?.alias ?? null;
    printResult(options, [all, active], () =>
      table([
        ['alias', 'url', 'active'],
        ...all.map(({ alias, rpc }) => [alias, rpc, star(alias === active)]),
      ]),
    );
  },
});

const newAddress = command({
  about: 'Make a key with a recovery phrase, and add it to the keystore',
  arguments: {
    keyScheme: required(keyScheme, { positional: true, help: 'ed25519, secp256k1 or secp256r1' }),
    alias: optional(text, { positional: true }),
    wordLength: optional(text, { positional: true, help: 'word12 (the default) to word24' }),
    derivationPath: optional(text, { positional: true }),
  },
  async run(values, options: ClientOptions) {
    const { keystore } = await openWallet(options);
    const { generateKey } = await import('./mnemonics.js');
    const { key, phrase } = await generateKey(values.keyScheme, values.derivationPath, values.wordLength);
    const { alias } = keystore.add(key, values.alias);
    // Sui spells the scheme in three ways: on the command line, in JSON and in tables.
    const result = {
      alias,
      address: key.address,
      keyScheme: key.scheme.replace('Ed', 'ED'),
      recoveryPhrase: phrase,
    };
    printResult(options, result, () =>
      table([
        'Created new keypair and saved it to keystore.',
        ...Object.entries({ ...result, keyScheme: key.scheme.toLowerCase() }),
      ]),
    );
  },
});

const newEnv = command({
  about: 'Add an environment',
  arguments: {
    alias: required(text),
    rpc: required(text, { help: "The node's URL" }),
    ws: optional(text),
    basicAuth: optional(text, { help: 'username:password' }),
  },
  async run({ alias, rpc, ws, basicAuth }, options: ClientOptions) {
    const wallet = await openWallet(options);
    const requireUnused = (present: readonly Env[]): void => {
      if (present.some((env) => env.alias === alias))
        throw new SuiError(`Environment config with name [${alias}] already exists.`);
    };
    requireUnused(wallet.config.envs);
    const given: Env = { alias, rpc, ws: ws ?? null, basic_auth: basicAuth ?? null };
    const chain_id = await (await import('./probe.js')).chainIdOf(given);
    const env = { ...given, ...(chain_id && { chain_id }) };
    wallet.update((config) => {
      requireUnused(config.envs);
      config.addEnv(env);
    });
    printResult(options, env, () => `Added new Sui env [${alias}] to config.`);
  },
});

const removeAddress = command({
  about: 'Take a key out of the keystore',
  arguments: { aliasOrAddress: required(text, { positional: true }) },
  async run({ aliasOrAddress }, options: ClientOptions) {
    const { keystore } = await openWallet(options);
    const keptAt = keystore.remove(
      keystore.get(aliasOrAddress.replace(/^0x.*/, (hex) => hex.toLowerCase())).key.address,
    );
    note(`The key is kept in ${keptAt}`);
    printResult(options, { aliasOrAddress }, () =>
      table(['removed the keypair from keystore.', aliasOrAddress]),
    );
  },
});

const switchTo = command({
  about: 'Change the active address or environment',
  arguments: { address: optional(identity, { help: 'An address or its alias' }), env: optional(text) },
  async run({ address: wanted, env = null }, options: ClientOptions) {
    const wallet = await openWallet(options);
    if (wanted === undefined && env === null)
      throw new SuiError('No address, an alias, or env specified. Please specify one.');
    const address = wanted === undefined ? null : wallet.addressOf(wanted);
    if (address && !wallet.keystore.find(address))
      throw new SuiError(`Address ${address} not managed by wallet`);
    wallet.update((config) => {
      if (address) config.activeAddress = address;
      if (env === null) return;
      if (!config.envs.some(({ alias }) => alias === env)) {
        throw new SuiError(
          `Environment config not found for [Some(${JSON.stringify(env)})], add new environment config using the \`sui client new-env\` command.`,
        );
      }
      config.activeEnv = env;
    });
    const lines = [
      address && `Active address switched to ${address}`,
      env && `Active environment switched to [${env}]`,
    ];
    printResult(options, { address, env }, () => lines.filter(Boolean).join('\n'));
  },
});

/** The subcommands of `sui client` that manage its environments and addresses. */
export const WALLET_COMMANDS: Subcommands<ClientOptions> = {
  'active-address': activeAddress,
  'active-env': activeEnv,
  addresses,
  envs,
  'new-address': newAddress,
  'new-env': newEnv,
  'remove-address': removeAddress,
  switch: switchTo,
};
