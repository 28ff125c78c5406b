import {
  listTests,
  Project,
  recordTests,
  type TestOptions,
  type TestReport,
  testPackage,
} from '../../../src/toolchain/index.js';
import { flag, optional, type ValueReader } from '../command-line/arguments.js';
import { command } from '../command-line/command.js';
import { count, text, u64 } from '../command-line/values.js';
import { note, print } from '../output.js';
import { compileOptionsOf, testWarningsOf } from './build-options.js';
import { saveRecording } from './coverage-recording.js';
import { findEnvironment } from './environment.js';
import { type MoveOptions, packageRoot, walletIfAny } from './options.js';

const pattern: ValueReader<RegExp> = (word) => new RegExp(word);

const NANOS_PER_MS = 1e6;

function statisticsCsv({ tests }: TestReport): string {
  const rows = tests
    .filter(({ status }) => status === 'PASS')
    .map(({ name, durationMs, gasUsed }) =>
      [name, Math.round(durationMs * NANOS_PER_MS), Math.ceil(gasUsed)].join(),
    );
  return ['name,nanos,gas', ...rows].join('\n');
}

export const test = command({
  about: "Run a package's unit tests",
  arguments: {
    filter: optional(pattern, { positional: true, help: 'Run only the tests whose names match it' }),
    gasLimit: optional(u64, { short: 'i', help: "Each test's gas budget" }),
    list: flag({ short: 'l', help: "Print the tests' names, and run none" }),
    threads: optional(count, { short: 't', help: 'Use at most this many threads' }),
    statistics: optional(text, {
      short: 's',
      alone: 'table',
      help: 'Show the gas of each test; `csv` gives CSV',
    }),
    coverage: flag({ help: 'Count what the tests run, for `sui move coverage`' }),
    trace: flag({ help: 'As --coverage. No trace files are written' }),
    seed: optional(u64, { help: 'Decides the arguments of #[random_test] functions' }),
    randNumIters: optional(count, { help: 'How often each #[random_test] runs' }),
  },
  async run({ list, statistics, randNumIters, coverage, trace, ...values }, options: MoveOptions) {
    const dir = packageRoot(options.path);
    const found = await findEnvironment(dir, options.buildEnv, await walletIfAny(options));
    const project = await Project.open(dir, found);
    for (const line of project.progressLines) print(line);
    // No linter runs in a build with tests, so it takes one more, without them.
    if (options.lint || options.warningsAreErrors) await project.modules(compileOptionsOf(options));

    const testing: TestOptions = {
      ...values,
      environment: found.environment,
      runs: randNumIters,
      uniform: true,
      gasReport: statistics !== undefined && statistics !== 'csv',
      onWarning: testWarningsOf(project.root.name, options),
    };
    if (list) {
      for (const name of (await listTests(dir, testing)).tests) print(`${name}: test`);
      return 0;
    }
    if (trace)
      note('--trace counts coverage, for `sui move coverage lcov`. It writes no traces for a debugger.');
    const recorded = coverage || trace ? await recordTests(dir, testing) : undefined;
    if (recorded) saveRecording(dir, recorded.recording);
    const report = recorded?.report ?? (await testPackage(dir, testing));
    const output = report.output.trimEnd();
    print(
      statistics === 'csv'
        ? output.replace(/^(?=Test result: .*$(?!\n))/m, () => `${statisticsCsv(report)}\n`)
        : output,
    );
    return report.passed ? 0 : 1;
  },
});
