import { parseArgs } from 'node:util';
import { readLcov } from '../../src/coverage/lcov.js';
import {
  DEFAULT_RUNS,
  DEFAULT_TEST_TIMEOUT_MS,
  listTests,
  skippedLine,
  type TestOptions,
  type TestReport,
  ToolchainError,
  testPackage,
  toJunit,
  watchTests,
} from '../../src/toolchain/index.js';
import { messageOf } from '../../src/toolchain/support/errors.js';
import { writeFileAtomically } from '../../src/toolchain/support/files.js';
import { printableText } from '../../src/types/printable.js';
import { readWhole } from '../input/numbers.js';
import { integer, text } from '../input/specs.js';
import { COVERAGE_FILE_OPTIONS, writeAskedFiles } from './coverage.js';
import {
  BUILD_ENV_OPTION,
  HELP_OPTION,
  packageFolder,
  printWarning,
  reportingErrors,
  UsageError,
} from './package-command.js';
import { ProgressLine } from './progress-line.js';

const HELP = `Usage: sui-mock-node test [DIR] [FILTER] [options]

Runs the Move unit tests of the package in DIR (default: the current folder). Exits with 1 if any fails.

  -e, --build-env NAME  use this environment's dependencies and published addresses (default: testnet)
  -f, --filter TEXT     run only the tests whose address::module::function contains TEXT; the same as FILTER
  --regex               take the filter as a regular expression
  -w, --watch           run again whenever the package or a dependency changes
  -l, --list            print the tests' names, and run none
  --json                print the report as one line of JSON
  --junit FILE          also write the report as JUnit XML
  --coverage            show the lines, branches and functions that the tests ran
  --lcov FILE           also write that as lcov
  --coverage-html FILE  also write it as a page, with the source
  --gas-report          show the gas of each function and test
  -i, --gas-limit MIST  each test's budget, at 500 MIST a unit (default and most: 5,000,000 units)
  --seed N              decide the arguments of #[random_test] functions (default: a new seed)
  --runs N              run each #[random_test] this often (default: ${DEFAULT_RUNS})
  --uniform             draw random arguments evenly, as Sui does, and do not favour edge values
  -t, --threads N       use at most this many threads (default: one for each core)
  --timeout-ms N        stop a test that runs longer than this (default: ${DEFAULT_TEST_TIMEOUT_MS})
  --silence-warnings    hide the compiler's warnings
  -h, --help            show this text`;

const OPTIONS = {
  ...HELP_OPTION,
  ...BUILD_ENV_OPTION,
  filter: { type: 'string', short: 'f' },
  regex: { type: 'boolean' },
  watch: { type: 'boolean', short: 'w' },
  list: { type: 'boolean', short: 'l' },
  json: { type: 'boolean' },
  junit: { type: 'string' },
  coverage: { type: 'boolean' },
  ...COVERAGE_FILE_OPTIONS,
  'gas-report': { type: 'boolean' },
  'gas-limit': { type: 'string', short: 'i' },
  seed: { type: 'string' },
  runs: { type: 'string' },
  uniform: { type: 'boolean' },
  threads: { type: 'string', short: 't' },
  'timeout-ms': { type: 'string' },
  'silence-warnings': { type: 'boolean' },
} as const;

type Flags = ReturnType<typeof parseArgs<{ options: typeof OPTIONS }>>['values'];

const MAX_COUNT = 999_999_999n;
const MAX_U64 = 2n ** 64n - 1n;

function wholeNumber(
  flags: Flags,
  name: 'gas-limit' | 'seed' | 'runs' | 'threads',
  min: bigint,
  max: bigint,
): bigint | undefined {
  const given = flags[name];
  if (given === undefined) return undefined;
  const value = readWhole(given) ?? -1n;
  if (value >= min && value <= max) return value;
  throw new UsageError(`--${name} takes a whole number from ${min} to ${max}, not "${given}"`);
}

function toTimeout(given: string | undefined): number | undefined {
  const { read, expected } = integer('MS', 1, Number(MAX_COUNT), '');
  if (given === undefined || read(given)) return read(given);
  throw new UsageError(`--timeout-ms takes ${expected}, not "${given}"`);
}

function toPattern(filter: string): RegExp {
  try {
    return new RegExp(filter);
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

function toOptions(flags: Flags, filter: string | undefined): TestOptions {
  const count = (name: 'runs' | 'threads'): number | undefined =>
    Number(wholeNumber(flags, name, 1n, MAX_COUNT)) || undefined;
  return {
    environment: flags['build-env'],
    filter: flags.regex && filter !== undefined ? toPattern(filter) : filter,
    coverage: flags.coverage || (flags.lcov ?? flags['coverage-html']) !== undefined,
    gasReport: flags['gas-report'],
    gasLimit: wholeNumber(flags, 'gas-limit', 0n, MAX_U64),
    seed: wholeNumber(flags, 'seed', 0n, MAX_U64),
    runs: count('runs'),
    uniform: flags.uniform,
    threads: count('threads'),
    timeoutMs: toTimeout(flags['timeout-ms']),
  };
}

async function list(dir: string, options: TestOptions, flags: Flags): Promise<number> {
  const other = (['watch', 'junit', 'gas-report', 'coverage', 'lcov', 'coverage-html'] as const).find(
    (name) => flags[name] !== undefined,
  );
  if (other) throw new UsageError(`--list runs no test, so it cannot be used with --${other}`);
  const listed = await listTests(dir, options);
  if (flags.json) console.log(JSON.stringify(listed));
  else for (const name of listed.tests) console.log(`${name}: test`);
  for (const skipped of listed.skipped) printWarning(skippedLine(skipped));
  return 0;
}

function show(report: TestReport, { filter }: TestOptions, flags: Flags): void {
  const { json, junit } = flags;
  console.log(json ? JSON.stringify(report) : report.output.trimEnd());
  if (filter && report.tests.length + report.skipped.length === 0) {
    printWarning(
      `warning: no test's name ${typeof filter === 'string' ? `contains "${filter}"` : `matches ${filter}`}`,
    );
  }
  if (report.coverage) writeAskedFiles(readLcov(report.coverage.lcov), flags);
  if (junit === undefined) return;
  try {
    writeFileAtomically(text('FILE', '').read(junit) ?? junit, toJunit(report));
  } catch (error) {
    throw new ToolchainError(`The JUnit report cannot be written to ${junit}: ${messageOf(error)}`);
  }
}

export function run(args: string[]): Promise<number> {
  return reportingErrors('test', async () => {
    const { values: flags, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
    if (flags.help) {
      console.log(HELP);
      return 0;
    }
    const options = toOptions(flags, flags.filter ?? positionals.splice(1, 1)[0]);
    const dir = packageFolder(positionals);
    if (flags.list) return list(dir, options, flags);

    const progress = new ProgressLine(process.stderr);
    let failed = 0;
    options.onWarning = (warning) => {
      progress.erase();
      if (!flags['silence-warnings']) printWarning(`${printableText(warning)}\n`);
    };
    options.onProgress = ({ finished, total, result }) => {
      failed = (finished === 1 ? 0 : failed) + Number(result.status !== 'PASS');
      progress.show(`Testing ${finished}/${total}${failed > 0 ? `, ${failed} failed` : ''}`);
    };
    progress.show('Compiling');
    if (!flags.watch) {
      const report = await testPackage(dir, options).finally(() => progress.stop());
      show(report, options, flags);
      return report.passed ? 0 : 1;
    }
    for await (const outcome of watchTests(dir, { ...options, onChange: () => progress.show('Compiling') })) {
      progress.stop();
      if (outcome instanceof ToolchainError) console.error(outcome.message);
      else show(outcome, options, flags);
      console.error('\nWatching for changes. Press Ctrl+C to stop.\n');
    }
    return 0;
  });
}
