import { randomBytes } from 'node:crypto';
import { availableParallelism } from 'node:os';
import { ToolchainError } from '../support/errors.js';
import { computationLimit } from './test-meter.js';
import type { TestResult } from './test-report.js';
import type { Limits } from './test-vm.js';

export interface TestOptions {
  /** As the Sui CLI's `--build-env`: `testnet` (the default), `mainnet` or one of the manifest's `[environments]`. */
  environment?: string;
  /** Runs only the tests whose `address::module::function` contains this text, or matches this pattern. */
  filter?: string | RegExp;
  /** The processor time that one run of a test may use. Gas ends a loop sooner; this is for slow natives. */
  timeoutMs?: number;
  /** Each test's gas budget in MIST, at 500 a unit, as for `sui move test`. The default is the most that Sui allows. */
  gasLimit?: bigint | number;
  /** Adds the gas of each function and test to the report. */
  gasReport?: boolean;
  /** Adds the lines, branches and functions that the tests ran to the report. */
  coverage?: boolean;
  /** Decides the arguments of each `#[random_test]`. By default it is new for each run. */
  seed?: bigint | number;
  /** How often each `#[random_test]` runs. */
  runs?: number;
  /** Draws random arguments evenly, as `sui move test` does, and does not favour edge values. */
  uniform?: boolean;
  /** At most. The default is one for each core. */
  threads?: number;
  /** Receives the compiler's warnings, before any test runs. */
  onWarning?: (text: string) => void;
  /** Called as each test finishes, in no fixed order. */
  onProgress?: (progress: { finished: number; total: number; result: TestResult }) => void;
}

export interface RunSettings extends Limits {
  seed: bigint;
  runs: number;
  favoursEdges: boolean;
  recordsGas: boolean;
  countsHits: boolean;
}

export const DEFAULT_TEST_TIMEOUT_MS = 20_000;
/** Sui's. */
export const DEFAULT_RUNS = 10;

function wholeNumber(name: string, value: bigint | number, min: bigint): bigint {
  const isWhole = typeof value === 'bigint' || Number.isSafeInteger(value);
  if (isWhole && value >= min && value < 2n ** 64n) return BigInt(value);
  throw new ToolchainError(`${name} takes a whole number from ${min} to 2^64 - 1, not ${String(value)}`);
}

export function settingsOf(options: TestOptions): RunSettings & { threads: number } {
  const { gasLimit, runs = DEFAULT_RUNS, threads = availableParallelism() } = options;
  return {
    computation: computationLimit(gasLimit === undefined ? undefined : wholeNumber('gasLimit', gasLimit, 0n)),
    timeoutMs: options.timeoutMs ?? DEFAULT_TEST_TIMEOUT_MS,
    seed: wholeNumber('seed', options.seed ?? randomBytes(4).readUInt32LE(), 0n),
    runs: Number(wholeNumber('runs', runs, 1n)),
    threads: Number(wholeNumber('threads', threads, 1n)),
    favoursEdges: !options.uniform,
    recordsGas: options.gasReport === true,
    countsHits: options.coverage === true,
  };
}

export function isSelected(name: string, { filter = '' }: TestOptions): boolean {
  return typeof filter === 'string' ? name.includes(filter) : name.search(filter) >= 0;
}
