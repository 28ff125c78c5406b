import { setImmediate } from 'node:timers/promises';
import type { Worker } from 'node:worker_threads';
import type { PlannedTest } from '../compiler/compiler-output.js';
import { startThread } from '../support/threads.js';
import type { TestOutcome } from './run-test.js';
import type { RunSettings } from './test-options.js';
import { type FinishedTest, type TestJob, takeTests } from './test-queue.js';
import type { TestVm } from './test-vm.js';

/** About what a thread needs to load the VM and translate the code again. Most suites are over by then. */
const THREAD_COST_MS = 300;
const LONGEST_BLOCK_MS = 20;

/** Starts on this thread, and adds another for each `THREAD_COST_MS` of work that seems to be left. */
export async function runOnThreads(
  vm: TestVm,
  tests: PlannedTest[],
  settings: RunSettings,
  threads: number,
  onFinished: (outcome: TestOutcome, count: number) => void,
): Promise<TestOutcome[]> {
  const job: TestJob = { build: vm.build, tests, settings, taken: new Int32Array(new SharedArrayBuffer(4)) };
  const outcomes: TestOutcome[] = [];
  const workers: Worker[] = [];
  let count = 0;
  let crash: Error | undefined;
  let wake = (): void => {};
  const record = ({ index, ...outcome }: FinishedTest): void => {
    outcomes[index] = outcome;
    onFinished(outcome, ++count);
    wake();
  };
  const addThread = (): void => {
    const worker = startThread('test-worker', { workerData: job }).on('message', record);
    workers.push(
      worker.once('error', (error) => {
        crash = error;
        wake();
      }),
    );
  };

  const startedAt = performance.now();
  let yieldedAt = startedAt;
  try {
    for (const finished of takeTests(vm, job)) {
      record(finished);
      const now = performance.now();
      if (now - yieldedAt < LONGEST_BLOCK_MS) continue;
      const left = tests.length - Atomics.load(job.taken, 0);
      const leftMs = now - startedAt < THREAD_COST_MS ? 0 : ((now - startedAt) / count) * left;
      while (workers.length + 1 < Math.min(threads, left, leftMs / THREAD_COST_MS)) addThread();
      await setImmediate();
      yieldedAt = performance.now();
    }
    while (count < tests.length && !crash) {
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    }
    if (crash) throw crash;
    return outcomes;
  } finally {
    for (const worker of workers) void worker.terminate();
  }
}
