import { parentPort, workerData } from 'node:worker_threads';
import { CompilerInstance } from '../../src/toolchain/compiler/binary/instance.js';
import { PRINT_LINE_TEMPLATE, SIGNALS } from './sui-vm-hooks.js';

const wasm = new CompilerInstance(workerData.binary);
const runs: { printed: string[]; durationMs: number }[] = [];
let printed: string[] = [];
let template = 0;
let startedAt: number | undefined;

wasm.onSignal = (signal, value) => {
  if (signal === SIGNALS.printTemplate) template = value;
  if (signal === SIGNALS.printArguments && template === PRINT_LINE_TEMPLATE)
    printed.push(wasm.string(wasm.u32(value)));
  // A #[random_test] starts once for each input, and finishes once.
  if (signal === SIGNALS.testStarted) startedAt ??= performance.now();
  if (signal === SIGNALS.testFinished) {
    runs.push({ printed, durationMs: performance.now() - startedAt! });
    [printed, startedAt] = [[], undefined];
  }
};
parentPort!.postMessage({ ...wasm.test(workerData.args), runs });
