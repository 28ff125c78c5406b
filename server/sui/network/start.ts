import { randomUUID } from 'node:crypto';
import { existsSync, writeFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { dirname, join, resolve } from 'node:path';
import type { ChainNode } from '../../../src/node/node.js';
import type { Address } from '../../../src/types/address.js';
import { MIST_PER_SUI } from '../../../src/types/framework-types.js';
import { runNode } from '../../commands/start.js';
import { FLAG_VARIABLES, readGivenSettings, SDK_PORTS } from '../../commands/start-flags.js';
import { warnOfUnknownVariables } from '../../input/variables.js';
import { printWarnings } from '../../input/warnings.js';
import { flag, optional, type ValueReader, type Values } from '../command-line/arguments.js';
import { command } from '../command-line/command.js';
import { path, text, u16 } from '../command-line/values.js';
import { CLIENT_FILE, configDirectory } from '../config/files.js';
import { keystoreOf } from '../config/open-wallet.js';
import { Wallet } from '../config/wallet.js';
import { SuiError } from '../errors.js';
import { note } from '../output.js';
import { checkCommitteeSize, GENESIS_ARGUMENTS, noteIdleFlag } from './arguments.js';
import { DEFAULT_COINS, GENESIS_EPOCH_MS } from './genesis-config.js';
import {
  CHAIN_FOLDER,
  ensureDirectory,
  GENESIS_FILE,
  NETWORK_FILE,
  type Network,
  readNetwork,
  writeGenesis,
} from './network-folder.js';
import { TEST_ISSUER_KEY } from './test-issuer.js';

// Sui's defaults.
const CHECKPOINT_INTERVAL_MS = 200;
const REGENESIS_EPOCH_MS = 60_000;
const CONSISTENT_STORE_PORT = 9124;
/** Half of SUI's supply. A keystore too large for Sui's amounts shares this. */
const MOST_TO_GIVE = 5_000_000_000n * MIST_PER_SUI;

interface HostPort {
  readonly host?: string;
  readonly port: number;
}

/** A port, a host, or both. */
function hostPort(defaultPort: number): ValueReader<HostPort> {
  return (word) => {
    if (/^\d*$/.test(word)) return { port: word === '' ? defaultPort : u16(word) };
    const [, name = '', port] = /^\[?(.*?)\]?(?::(\d+))?$/.exec(word.replace('localhost', '127.0.0.1')) ?? [];
    if (!isIP(name)) throw new Error('it must be a port, an IP address, or both');
    return { host: name, port: port === undefined ? defaultPort : u16(port) };
  };
}

const service = (port: number, help: string) =>
  optional(hostPort(port), { bare: '', help: `${help} (${port})` });
const DATABASE_HELP = { help: 'Accepted: there is no database' };
const DATABASE_ARGUMENTS = {
  withIndexer: optional(text, { bare: '', ...DATABASE_HELP }),
  pgHost: optional(text, DATABASE_HELP),
  pgPort: optional(text, DATABASE_HELP),
  pgDbName: optional(text, DATABASE_HELP),
  pgUser: optional(text, DATABASE_HELP),
  pgPassword: optional(text, DATABASE_HELP),
};

const START_ARGUMENTS = {
  networkConfig: optional(path, {
    long: 'network.config',
    help: 'A folder of `sui genesis`, which keeps the chain',
  }),
  forceRegenesis: flag({ help: 'Start a new chain, and keep it in memory only' }),
  fullnodeRpcPort: optional(u16, { help: `Serves every route (${SDK_PORTS.port})` }),
  withFaucet: service(SDK_PORTS.faucetPort, "Open the faucet's port"),
  withGraphql: service(SDK_PORTS.graphqlPort, "Open GraphQL's port"),
  withConsistentStore: service(
    CONSISTENT_STORE_PORT,
    "Open the consistent store's port, for scripts that wait on it",
  ),
  dataIngestionDir: optional(path, { help: 'Write each checkpoint there, for an indexer' }),
  ...GENESIS_ARGUMENTS,
  ...DATABASE_ARGUMENTS,
};

type StartValues = Values<typeof START_ARGUMENTS>;

/** `directory` holds the wallet, and `dataDir` the chain. */
type Plan = Network & { readonly directory: string; readonly dataDir?: string };

const addressesIn = (directory: string): Address[] =>
  keystoreOf(directory).keys.map(({ key }) => key.address);

function planNewChain({ networkConfig, epochDurationMs = REGENESIS_EPOCH_MS }: StartValues): Plan {
  if (networkConfig !== undefined)
    throw new SuiError('Cannot pass `--force-regenesis` and `--network.config` at the same time.');
  const directory = configDirectory();
  try {
    return { directory, epochDurationMs, funded: addressesIn(directory) };
  } catch (error) {
    if (!(error instanceof SuiError)) throw error;
    note(`No address of yours is funded. ${error.message}`);
    return { directory, epochDurationMs, funded: [] };
  }
}

function planKeptChain({ networkConfig, epochDurationMs }: StartValues): Plan {
  const given = resolve(networkConfig ?? ensureDirectory(configDirectory()));
  const [directory, file] = /\.ya?ml$/.test(given)
    ? [dirname(given), given]
    : [given, join(given, NETWORK_FILE)];
  if (epochDurationMs !== undefined && existsSync(join(directory, GENESIS_FILE))) {
    throw new SuiError(
      'Epoch duration can only be set when passing the `--force-regenesis` flag, or when there is no genesis configuration in the default Sui configuration folder or the given network.config argument.',
    );
  }
  if (networkConfig === undefined && !existsSync(file)) writeGenesis(directory, { epochDurationMs });
  const network = readNetwork(file);
  const dataDir = join(directory, CHAIN_FOLDER);
  if (network) return { ...network, directory, dataDir };
  note(
    `${file} is that of Sui's own node. It is left alone, and a chain of sui-mock-node is kept in ${dataDir}.`,
  );
  return { directory, dataDir, epochDurationMs: GENESIS_EPOCH_MS, funded: addressesIn(directory) };
}

function fund(node: ChainNode, { funded, accounts = [] }: Network): void {
  for (const address of funded) {
    const share = MOST_TO_GIVE / BigInt(funded.length * DEFAULT_COINS.length);
    node.paySui(
      address,
      DEFAULT_COINS.map((value) => (share < value ? share : value)),
    );
  }
  for (const { address, gas_amounts } of accounts)
    if (address && gas_amounts.length > 0) node.paySui(address, gas_amounts);
}

/** As Sui does, so that `sui client` follows a port that is not the default. */
function pointWalletAt(directory: string, rpc: string): void {
  const file = join(directory, CLIENT_FILE);
  if (!existsSync(file)) return;
  try {
    const wallet = new Wallet(file);
    if (wallet.config.envs.some((env) => env.alias === 'localnet' && (env.rpc !== rpc || env.chain_id)))
      wallet.update((config) => config.updateEnv('localnet', { rpc, chain_id: undefined }));
  } catch (error) {
    if (!(error instanceof SuiError)) throw error;
    note(`The environment localnet is not updated. ${error.message}`);
  }
}

/** Scripts find the node with `pkill sui`, `pgrep -f "sui start"` or `lsof -c sui`. */
function takeSuisName(): void {
  process.title = 'sui start';
  try {
    writeFileSync('/proc/self/comm', 'sui');
  } catch {
    // Only Linux keeps a name apart from the command line.
  }
}

export const start = command({
  about: 'Run a local network. SUI_MOCK_NODE_* variables set whatever these flags do not',
  arguments: START_ARGUMENTS,
  run(values) {
    const { withFaucet, withGraphql, withConsistentStore } = values;
    checkCommitteeSize(values.committeeSize);
    const plan = values.forceRegenesis ? planNewChain(values) : planKeptChain(values);
    printWarnings();
    warnOfUnknownVariables(FLAG_VARIABLES, process.env);
    const given = readGivenSettings([], process.env);
    if (Object.keys(DATABASE_ARGUMENTS).some((key) => values[key as keyof StartValues] !== undefined))
      noteIdleFlag('--with-indexer', 'sui-mock-node indexes in memory, and uses no database');
    if (given.dataDir !== undefined)
      noteIdleFlag('SUI_MOCK_NODE_DATA_DIR', '`sui start` keeps a chain under --network.config');
    if (withConsistentStore)
      noteIdleFlag('--with-consistent-store', "its port is opened, without the store's API");
    if (values.forceRegenesis && plan.funded.length > 0)
      note(
        "The keystore's addresses are funded. Under --force-regenesis, Sui's own node leaves that to its faucet.",
      );
    const storePort = withConsistentStore?.port ?? (withGraphql && CONSISTENT_STORE_PORT);
    return runNode(
      {
        checkpointIntervalMs: CHECKPOINT_INTERVAL_MS,
        // Scripts tell a stale record of published packages by its chain identifier, which Sui draws anew.
        seed: plan.dataDir && existsSync(plan.dataDir) ? undefined : randomUUID(),
        ...given,
        host: given.host ?? withFaucet?.host ?? withGraphql?.host,
        port: values.fullnodeRpcPort ?? given.port ?? SDK_PORTS.port,
        faucetPort: withFaucet?.port ?? given.faucetPort,
        graphqlPort: withGraphql?.port ?? given.graphqlPort,
        epochDurationMs: values.epochDurationMs ?? given.epochDurationMs ?? plan.epochDurationMs,
        dataDir: plan.dataDir,
        dataIngestionDir: values.dataIngestionDir ?? given.dataIngestionDir,
      },
      {
        flags: { port: '--fullnode-rpc-port', faucetPort: '--with-faucet', graphqlPort: '--with-graphql' },
        morePorts: storePort === undefined ? [] : [[storePort, '--with-consistent-store']],
        prepare: (node) => fund(node, plan),
        onServing(node, { url }) {
          node.standingJwks.push(TEST_ISSUER_KEY);
          pointWalletAt(plan.directory, url);
          takeSuisName();
        },
      },
    );
  },
});
