import { MAX_TIME_MS } from '../src/node/clock.js';
import { StartError } from '../src/types/start-error.js';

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
  /** A folder of compiled system packages to use in place of ours. */
  framework?: string;
  /** Accepts an empty signature list from any sender. */
  autoImpersonate?: boolean;
}

/** Returns the value in its plain form, or `undefined` if it is not acceptable. */
type Reader<Value> = (given: unknown) => Value | undefined;

interface OptionSpec<Value> {
  /** What `--help` shows after the flag. A switch has none. */
  readonly placeholder?: string;
  readonly help: string;
  readonly expected: string;
  readonly read: Reader<Value>;
  readonly repeatable?: true;
}

// Node runs a timer with a longer delay at once.
const MAX_TIMER_MS = 2 ** 31 - 1;

function readInteger(given: unknown, min: number, max: number): number | undefined {
  const value = typeof given === 'string' && /^\d+$/.test(given) ? Number(given) : given;
  return typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max
    ? value
    : undefined;
}

function integer(placeholder: string, min: number, max: number, help: string): OptionSpec<number> {
  return {
    placeholder,
    help,
    expected: `a whole number from ${min} to ${max}`,
    read: (given) => readInteger(given, min, max),
  };
}

const readText: Reader<string> = (given) => (typeof given === 'string' && given !== '' ? given : undefined);

function text(placeholder: string, help: string): OptionSpec<string> {
  return { placeholder, help, expected: 'text that is not empty', read: readText };
}

function paths(placeholder: string, help: string): OptionSpec<string[]> {
  const read: Reader<string[]> = (given) => {
    const list: unknown[] = [given].flat();
    return list.every(readText) ? (list as string[]) : undefined;
  };
  return { placeholder, help, expected: 'a path or a list of paths', read, repeatable: true };
}

const SWITCH_WORDS = new Map([
  ['true', true],
  ['1', true],
  ['false', false],
  ['0', false],
]);

export function toggle(help: string): OptionSpec<boolean> {
  return { help, expected: 'true or false', read: (given) => SWITCH_WORDS.get(String(given).toLowerCase()) };
}

// A time of day without a zone is refused, since it would mean another moment on another machine.
const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:T\d\d:\d\d(?::\d\d(?:\.\d+)?)?(?:Z|[+-]\d\d:\d\d))?$/;

export const TIME_FORMS =
  'milliseconds since 1970, or an ISO 8601 time with its zone such as 2030-01-01T00:00:00Z';

export const readTime: Reader<number> = (given) => {
  if (given instanceof Date) return readInteger(given.getTime(), 0, MAX_TIME_MS);
  const day = typeof given === 'string' ? ISO_TIME.exec(given)?.[1] : undefined;
  if (day === undefined) return readInteger(given, 0, MAX_TIME_MS);
  // Date.parse turns 30 February into March.
  return new Date(day).toJSON()?.startsWith(day)
    ? readInteger(Date.parse(given as string), 0, MAX_TIME_MS)
    : undefined;
};

export const OPTIONS = {
  host: text('HOST', 'interface to listen on (127.0.0.1)'),
  port: integer('PORT', 0, 65_535, 'serves every route; 0 picks a free one (9000)'),
  faucetPort: integer('PORT', 0, 65_535, 'where SDKs look for the faucet (9123, unless --port is given)'),
  graphqlPort: integer('PORT', 0, 65_535, 'where SDKs look for GraphQL (9125, unless --port is given)'),
  accounts: integer('COUNT', 1, 200, 'funded accounts (10)'),
  seed: {
    ...text('TEXT', 'decides the accounts, the chain identifier and randomness'),
    read: (given) => readText(typeof given === 'number' ? String(given) : given),
  },
  checkpointIntervalMs: integer(
    'MS',
    0,
    MAX_TIMER_MS,
    'checkpoints tick on this timer; 0 seals one for each transaction (0)',
  ),
  epochDurationMs: integer('MS', 1, MAX_TIMER_MS, 'epochs tick on this timer (off)'),
  startTime: {
    placeholder: 'TIME',
    help: 'ISO 8601 or milliseconds since 1970 (now)',
    expected: TIME_FORMS,
    read: readTime,
  },
  frozenClock: toggle('the Clock moves only when a control moves it'),
  publish: paths('DIR', 'publish a Move package at start; may be repeated'),
  fixture: paths('FILE', 'start with the state a JSON file declares; may be repeated'),
  dataDir: text('DIR', 'keep the chain on disk (memory only)'),
  framework: text('DIR', 'compiled move-stdlib, sui-framework and sui-system to use in place of ours'),
  autoImpersonate: toggle('accept an empty signature list from any sender'),
} satisfies Record<keyof NodeOptions, OptionSpec<unknown>>;

export type AnyOptionSpec = OptionSpec<unknown>;
export type Settings = {
  -readonly [Name in keyof typeof OPTIONS]?: ReturnType<(typeof OPTIONS)[Name]['read']>;
};

/** `label` is the option as the user spelled it: a flag, a variable or a property. */
export function readOption<Value>(spec: OptionSpec<Value>, given: unknown, label: string): Value {
  const value = spec.read(given);
  if (value !== undefined) return value;
  throw new StartError(
    `${label} must be ${spec.expected}, not ${typeof given === 'string' ? JSON.stringify(given) : String(given)}`,
  );
}

export function readOptions(options: NodeOptions): Settings {
  const settings: Record<string, unknown> = {};
  for (const [name, given] of Object.entries(options)) {
    if (!Object.hasOwn(OPTIONS, name)) {
      throw new StartError(
        `There is no option "${name}". The options are ${Object.keys(OPTIONS).join(', ')}.`,
      );
    }
    if (given !== undefined)
      settings[name] = readOption<unknown>(OPTIONS[name as keyof Settings], given, name);
  }
  return settings as Settings;
}
