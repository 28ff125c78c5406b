import { realpathSync } from 'node:fs';
import { addHits, type Hits } from '../../coverage/hits.js';
import { reportOf } from '../../coverage/summary.js';
import { ZERO_ADDRESS } from '../../types/address.js';
import { INTERNAL_UNITS_PER_GAS_UNIT } from '../../vm/index.js';
import { link, placeholderAddress, publicationAt } from '../build/link.js';
import type { CompilerInput } from '../compiler/compiler.js';
import { inDependencyOrder, loadPackageGraph, type SourcePackage } from '../packages/package-graph.js';
import { recordedAddress } from '../packages/recorded-address.js';
import { addCallGas, type GasProfile } from './call-recorder.js';
import { reportText } from './report-text.js';
import type { TestOutcome } from './run-test.js';
import { skippedTests } from './skipped-tests.js';
import { buildTests, type TestBuild } from './test-build.js';
import { type CoverageRecording, recordingOf, testCoverage } from './test-coverage.js';
import { isSelected, settingsOf, type TestOptions } from './test-options.js';
import { runOnThreads } from './test-pool.js';
import type { FunctionGas, SkippedTest, TestReport } from './test-report.js';
import { TestVm } from './test-vm.js';

export function linkForTests(root: SourcePackage): CompilerInput {
  return link(root, inDependencyOrder(root), 'test', (current) =>
    publicationAt(
      recordedAddress(current) ?? (current === root ? ZERO_ADDRESS : placeholderAddress(current)),
    ),
  );
}

export async function readTestInput(dir: string, { environment }: TestOptions = {}): Promise<CompilerInput> {
  return linkForTests(await loadPackageGraph(dir, 'test', environment));
}

/** Runs a package's Move unit tests. Source that does not compile is a `CompileError`. */
export async function testPackage(dir: string, options: TestOptions = {}): Promise<TestReport> {
  return runTests(await buildTests(await readTestInput(dir, options)), options, dir);
}

/** For `sui move test --coverage`, which prints no table, and leaves the reports to a later command. */
export async function recordTests(
  dir: string,
  options: TestOptions,
): Promise<{ report: TestReport; recording: CoverageRecording }> {
  const vm = new TestVm(await buildTests(await readTestInput(dir, options)));
  const outcomes = await runSelected(vm, { ...options, coverage: true });
  return { report: reportOn(vm, outcomes, options, dir), recording: recordingOf(vm, outcomes) };
}

/** The names of the tests that `testPackage` would run, and those that it could not. */
export async function listTests(
  dir: string,
  options: TestOptions = {},
): Promise<{ tests: string[]; skipped: SkippedTest[] }> {
  const vm = new TestVm(await buildTests(await readTestInput(dir, options)));
  return {
    tests: vm.build.tests.map((test) => vm.nameOf(test)).filter((name) => isSelected(name, options)),
    skipped: skippedTests(vm.build).filter(({ name }) => isSelected(name, options)),
  };
}

/** `dir` is where a report of coverage says that the files lie. */
export async function runTests(build: TestBuild, options: TestOptions = {}, dir = '.'): Promise<TestReport> {
  const vm = new TestVm(build);
  return reportOn(vm, await runSelected(vm, options), options, dir);
}

function runSelected(vm: TestVm, options: TestOptions): Promise<TestOutcome[]> {
  const { threads, ...settings } = settingsOf(options);
  const warnings = vm.build.warnings.trimEnd();
  if (warnings) options.onWarning?.(warnings);
  const selected = vm.build.tests.filter((test) => isSelected(vm.nameOf(test), options));
  return runOnThreads(vm, selected, settings, threads, ({ result }, finished) =>
    options.onProgress?.({ finished, total: selected.length, result }),
  );
}

function reportOn(vm: TestVm, outcomes: TestOutcome[], options: TestOptions, dir: string): TestReport {
  const tests = outcomes.map(({ result }) => result);
  const hits = outcomes.reduce<Hits>((total, outcome) => addHits(total, outcome.hits ?? []), new Map());
  const report = {
    passed: tests.every(({ status }) => status === 'PASS'),
    tests,
    skipped: skippedTests(vm.build).filter(({ name }) => isSelected(name, options)),
    warnings: vm.build.warnings.trimEnd(),
    ...(options.gasReport === true && { gas: gasByFunction(outcomes) }),
    ...(options.coverage === true && { coverage: reportOf(testCoverage(vm, hits, realpathSync(dir))) }),
  };
  return { ...report, output: reportText(report) };
}

function gasByFunction(outcomes: TestOutcome[]): FunctionGas[] {
  const whole: GasProfile = new Map();
  for (const { profile = [] } of outcomes) for (const [name, gas] of profile) addCallGas(whole, name, gas);
  const units = (internal: number): number => Math.round(internal) / INTERNAL_UNITS_PER_GAS_UNIT;
  return [...whole]
    .sort(([left], [right]) => (left < right ? -1 : 1))
    .map(([name, { calls, min, max, total }]) => ({
      function: name,
      calls,
      min: units(min),
      mean: units(total / calls),
      max: units(max),
    }));
}
