import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { compilerFile, loadCompilerBinary, PRINT_LINE_TEMPLATE } from './compiler-binary.js';
import { messageOf, ToolchainError } from './errors.js';

export type CompilerFunction = 'compile' | 'test_with_options' | 'compute_manifest_digest_from_move_toml';

export interface PrintedText {
  text: string;
  /** How often the compiler had read its clock, which tells in which test the text was printed. */
  clockReads: number;
}

export interface CompilerReply {
  succeeded: boolean;
  output: string;
  printed: PrintedText[];
  clockReads: number;
}

// The compiler recurses deeply on nested macros and expressions.
const STACK_SIZE_MB = 64;

// Text rather than a file, so that it survives bundling.
const THREAD_SOURCE = `
  const { parentPort, workerData } = require('node:worker_threads');
  const { bindings, binary, lineTemplate, name, args } = workerData;
  const printed = [];
  let clockReads = 0;
  let memory;
  let panic;
  console.error = (text) => { panic ??= String(text).split('\\n\\nStack:')[0]; };

  const instantiate = WebAssembly.instantiate;
  WebAssembly.instantiate = (module, { wbg, env }) => instantiate(module, {
    env: { now: () => (clockReads++, env.now()) },
    wbg: {
      ...wbg,
      __wbindgen_throw(first, second) {
        if (first >= 0) return wbg.__wbindgen_throw(first, second);
        if (~first !== lineTemplate) return;
        const heap = Buffer.from(memory.buffer);
        const string = heap.readUInt32LE(second >>> 0);
        const start = heap.readUInt32LE(string + 4);
        printed.push({ text: heap.toString('utf8', start, start + heap.readUInt32LE(string + 8)), clockReads });
      },
    },
  });

  import(bindings)
    .then(async (compiler) => {
      ({ memory } = await compiler.default({ module_or_path: binary }));
      const result = compiler[name](...args);
      const succeeded = result.success ?? result.passed ?? true;
      return { succeeded, output: result.output ?? result, printed, clockReads };
    })
    .catch((error) => ({ crash: panic ?? String(error) }))
    .then((reply) => parentPort.postMessage(reply));
`;

/**
 * Each call gets its own thread: the compiler blocks for seconds, never frees its memory, and is unusable
 * after a panic. Its WebAssembly imports nothing that could reach a file or the network.
 */
export async function callCompiler(name: CompilerFunction, args: (string | null)[]): Promise<CompilerReply> {
  const worker = new Worker(THREAD_SOURCE, {
    eval: true,
    execArgv: [],
    resourceLimits: { stackSizeMb: STACK_SIZE_MB },
    workerData: {
      bindings: pathToFileURL(compilerFile('sui_move_wasm.js')).href,
      binary: await loadCompilerBinary(),
      lineTemplate: PRINT_LINE_TEMPLATE,
      name,
      args,
    },
  });
  const reply = await new Promise<CompilerReply | { crash: string }>((resolve) => {
    worker.once('message', resolve);
    worker.once('error', (error) => resolve({ crash: messageOf(error) }));
    worker.once('exit', () => resolve({ crash: 'it stopped without a result' }));
  });
  await worker.terminate();
  if ('crash' in reply) throw new ToolchainError(`The Move compiler crashed: ${reply.crash}`);
  return reply;
}
