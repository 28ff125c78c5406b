import { messageOf, ToolchainError } from '../support/errors.js';
import { startThread } from '../support/threads.js';
import type { JOBS } from './binary/jobs.js';
import { loadCompilerBinary } from './binary/load.js';

type Jobs = typeof JOBS;

/** The compiler recurses deeply on nested macros and expressions. */
export const COMPILER_THREAD_LIMITS = { stackSizeMb: 64 };

/** Each call gets its own thread: the compiler blocks for seconds, and its memory goes only with the thread. */
export async function callCompiler<Job extends keyof Jobs>(
  job: Job,
  request: Parameters<Jobs[Job]>[1],
): Promise<ReturnType<Jobs[Job]>> {
  const binary = loadCompilerBinary();
  const worker = startThread('compiler-worker', { resourceLimits: COMPILER_THREAD_LIMITS });
  try {
    return await new Promise((resolve, reject) => {
      const crash = (reason: string): void =>
        reject(new ToolchainError(`The Move compiler crashed: ${reason}`));
      worker.once('message', resolve);
      worker.once('error', (error) => crash(messageOf(error)));
      worker.once('exit', () => crash('it stopped without a result'));
      binary.then((loaded) => worker.postMessage({ binary: loaded, job, request }), reject);
    });
  } finally {
    void worker.terminate();
  }
}
