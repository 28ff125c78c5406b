import { isIP } from 'node:net';
import { nearestName } from '../src/types/nearest-name.js';
import { StartError } from '../src/types/start-error.js';
import { unwrapped } from '../src/types/user-path.js';
import {
  integer,
  type OptionSpec,
  paths,
  readOption,
  readText,
  repeated,
  text,
  time,
  toggle,
} from './input/specs.js';
import { readAllowedOrigin } from './origins.js';

export { readOption, toggle };

/** The flags of `sui-mock-node start`, in camel case. */
export interface NodeOptions {
  /** The interface to listen on. Default `127.0.0.1`. */
  host?: string;
  /** Serves every route. The library's default, 0, picks a free one. */
  port?: number;
  /** One more port, for clients that expect the faucet apart. */
  faucetPort?: number;
  /** One more port, for clients that expect GraphQL apart. */
  graphqlPort?: number;
  /** A PEM certificate. With `tlsKey`, every port also speaks TLS. */
  tlsCert?: string;
  /** The PEM key of `tlsCert`. */
  tlsKey?: string;
  /** How many funded accounts there are. Default 10. */
  accounts?: number;
  /** The accounts, the chain identifier and on-chain randomness follow from it. */
  seed?: string | number;
  /** 0, the default, seals a checkpoint for each transaction; otherwise they tick, empty ones too. */
  checkpointIntervalMs?: number;
  /** Epochs tick on this timer; without it, only on request. */
  epochDurationMs?: number;
  /** Milliseconds since 1970, an ISO 8601 time with its zone, or a `Date`. Default now. */
  startTime?: number | string | Date;
  /** The Clock moves only when a control moves it. */
  frozenClock?: boolean;
  /** Folders of Move packages to start with. */
  publish?: string | readonly string[];
  /** JSON files of accounts, packages and currencies to start with. */
  fixture?: string | readonly string[];
  /** Keeps the chain in this folder. */
  dataDir?: string;
  /** Writes each checkpoint to this folder, for an indexer. */
  dataIngestionDir?: string;
  /** Prunes all history but this many of the latest checkpoints. Default: keeps all. */
  keepCheckpoints?: number;
  /** Compiled system packages to use in place of ours: a folder, or a network as `fork` names one. */
  framework?: string;
  /** Starts from a network's state: `mainnet`, `testnet`, `devnet`, or the URL of a Sui GraphQL service. */
  fork?: string;
  /** The checkpoint to fork. Default the latest. */
  forkCheckpoint?: number;
  /** `NAME:VALUE`, sent with each request to that network. */
  forkHeader?: string | readonly string[];
  /** Reads the cache alone. */
  forkOffline?: boolean;
  /** The folder that keeps what was fetched. Default `forks` in the user's cache. */
  forkCache?: string;
  /** The longest that one request waits for that network. Default 60,000. */
  forkTimeoutMs?: number;
  /** Accepts an empty signature list from any sender. */
  autoImpersonate?: boolean;
  /** Refuses what Sui's mainnet refuses and the node otherwise allows, and makes `indexLagMs` default to 300. */
  strict?: boolean;
  /** Lists, balances and history show a client's transaction this much later. Default 0. */
  indexLagMs?: number;
  /** Counts the Move lines, branches and functions that transactions run, for `coverage()`. */
  coverage?: boolean;
  /** Turns `coverage` on, and keeps it in this lcov file. */
  lcov?: string;
  /** Turns `coverage` on, and keeps it in this HTML file. */
  coverageHtml?: string;
  /** Public web origins whose pages may use the controls, such as `https://*.example.com`. */
  allowOrigin?: string | readonly string[];
}

// Node runs a timer with a longer delay at once.
const MAX_TIMER_MS = 2 ** 31 - 1;

function readHost(given: unknown): string | undefined {
  if (typeof given !== 'string') return undefined;
  const host = given.replace(/^https?:\/\/|\/$/gi, '').replace(/^\[(.*)\]$/, '$1');
  return isIP(host) || /^[\p{L}\w.-]+$/u.test(host) ? host : undefined;
}

/** Takes any text, since a refusal would repeat it, and it may hold a key. The fork checks it. */
function readSecret(given: unknown): string | undefined {
  return typeof given === 'string' ? unwrapped(given) : undefined;
}

function orUrl(spec: OptionSpec<string>): OptionSpec<string> {
  const urlOf = (given: unknown): string | undefined =>
    /^https?:\/\/.*/is.exec(unwrapped(String(given)))?.[0];
  return {
    ...spec,
    read: (given) => urlOf(given) ?? spec.read(given),
    doubt: (value, given) => (urlOf(value) ? undefined : spec.doubt?.(value, given)),
  };
}

export const OPTIONS = {
  host: {
    ...text('HOST', 'interface to listen on (127.0.0.1)'),
    expected: 'a name or an IP address, with no port',
    read: readHost,
  },
  port: integer('PORT', 0, 65_535, 'serves every route; 0 picks a free one (9000)'),
  faucetPort: integer('PORT', 0, 65_535, 'where SDKs look for the faucet (9123, unless --port is given)'),
  graphqlPort: integer('PORT', 0, 65_535, 'where SDKs look for GraphQL (9125, unless --port is given)'),
  tlsCert: text('FILE', 'a PEM certificate, with which every port also speaks TLS'),
  tlsKey: text('FILE', 'the PEM key of that certificate'),
  accounts: integer('COUNT', 1, 200, 'funded accounts (10)'),
  seed: {
    ...text('TEXT', 'decides the accounts, the chain identifier and randomness'),
    read: (given) => readText(typeof given === 'number' || typeof given === 'bigint' ? String(given) : given),
    // Any text is a seed, and a stored chain may depend on this very one.
    doubt: (seed: string) =>
      seed === unwrapped(seed)
        ? undefined
        : 'keeps its quotes or spaces, so its accounts are not those of the plain text',
  },
  checkpointIntervalMs: integer(
    'MS',
    0,
    MAX_TIMER_MS,
    'checkpoints tick on this timer; 0 seals one for each transaction (0)',
  ),
  epochDurationMs: integer('MS', 1, MAX_TIMER_MS, 'epochs tick on this timer (off)'),
  startTime: time('ISO 8601 or milliseconds since 1970 (now)'),
  frozenClock: toggle('the Clock moves only when a control moves it'),
  publish: paths('DIR', 'publish a Move package at start; may be repeated'),
  fixture: paths('FILE', 'start with the state a JSON file declares; may be repeated'),
  dataDir: text('DIR', 'keep the chain on disk (memory only)'),
  dataIngestionDir: text('DIR', 'write each checkpoint there, for an indexer'),
  keepCheckpoints: integer(
    'COUNT',
    1,
    Number.MAX_SAFE_INTEGER,
    'prune all but the latest checkpoints (keep all)',
  ),
  framework: orUrl(
    text('SOURCE', 'system packages in place of ours: a compiled folder, or a network as --fork takes'),
  ),
  fork: orUrl({
    ...text('SOURCE', "start from a network's state: mainnet, testnet, devnet or a GraphQL URL"),
    read: readSecret,
    doubt: () => undefined,
  }),
  forkCheckpoint: integer('N', 0, Number.MAX_SAFE_INTEGER, 'the checkpoint to fork (the latest)'),
  forkHeader: repeated({
    ...text('NAME:VALUE', 'sent to the forked network; may be repeated'),
    read: readSecret,
  }),
  forkOffline: toggle("read the fork's cache alone"),
  forkCache: text('DIR', "keeps what was fetched (forks, in the user's cache)"),
  forkTimeoutMs: integer('MS', 1, MAX_TIMER_MS, 'the longest a request waits for the forked network (60000)'),
  autoImpersonate: toggle('accept an empty signature list from any sender'),
  strict: toggle("refuse what Sui's mainnet refuses, and lag as its nodes do"),
  indexLagMs: integer(
    'MS',
    0,
    3_600_000,
    'lists, balances and history trail a write by this (0; strict 300)',
  ),
  coverage: toggle('count the Move lines that transactions run; see /coverage'),
  lcov: text('FILE', 'count them, and keep the counts in this lcov file'),
  coverageHtml: text('FILE', 'count them, and keep a page of the source in this file'),
  allowOrigin: repeated({
    placeholder: 'ORIGIN',
    help: 'a public web origin whose pages may use the controls; may be repeated',
    expected: 'an origin such as https://app.example.com or https://*.example.com, or *',
    read: readAllowedOrigin,
  }),
} satisfies Record<keyof NodeOptions, OptionSpec<unknown>>;

export type AnyOptionSpec = OptionSpec<unknown>;
export type Settings = {
  -readonly [Name in keyof typeof OPTIONS]?: ReturnType<(typeof OPTIONS)[Name]['read']>;
};

export function readOptions(options: NodeOptions): Settings {
  const settings: Record<string, unknown> = {};
  for (const [name, given] of Object.entries(options)) {
    if (!Object.hasOwn(OPTIONS, name)) {
      const names = Object.keys(OPTIONS);
      const meant = nearestName(name, names);
      const advice = meant ? `Did you mean ${meant}? ` : '';
      throw new StartError(`There is no option "${name}". ${advice}The options are ${names.join(', ')}.`);
    }
    if (given !== undefined)
      settings[name] = readOption<unknown>(OPTIONS[name as keyof Settings], given, name);
  }
  return settings as Settings;
}
