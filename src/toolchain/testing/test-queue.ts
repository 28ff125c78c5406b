import type { PlannedTest } from '../compiler/compiler-output.js';
import { runTest, type TestOutcome } from './run-test.js';
import type { TestBuild } from './test-build.js';
import type { RunSettings } from './test-options.js';
import type { TestVm } from './test-vm.js';

/** What all the threads of a run are given. */
export interface TestJob {
  build: TestBuild;
  tests: PlannedTest[];
  settings: RunSettings;
  /** In shared memory: how many tests have been taken. */
  taken: Int32Array;
}

export interface FinishedTest extends TestOutcome {
  index: number;
}

/** Runs the next test that no thread has taken, until there is none. */
export function* takeTests(vm: TestVm, { tests, settings, taken }: TestJob): Generator<FinishedTest> {
  for (;;) {
    const index = Atomics.add(taken, 0, 1);
    const test = tests[index];
    if (!test) return;
    yield { index, ...runTest(vm, test, settings) };
  }
}
