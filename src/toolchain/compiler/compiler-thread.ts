import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';
import { messageOf, ToolchainError } from '../support/errors.js';
import { MAILBOX } from '../testing/native-mailbox.js';
import { compilerFile, HOOK_SIGNALS, loadCompilerBinary } from './compiler-binary.js';

export type CompilerFunction = 'compile' | 'test_with_options' | 'compute_manifest_digest_from_move_toml';

export interface CompilerReply {
  succeeded: boolean;
  output: string;
}

/** A `#[random_test]` starts once for each input, and finishes once. */
export type RunnerEvent =
  { kind: 'testStarted' } | { kind: 'testFinished' } | { kind: 'printed'; text: string };

export interface CallOptions {
  onEvent?: (event: RunnerEvent) => void;
  /** Answers a request from Move code, which waits meanwhile. If it throws, the call is rejected. */
  onNativeCall?: (request: Uint8Array) => Uint8Array;
  /** Stops the thread, and rejects the call with the signal's reason. */
  signal?: AbortSignal;
}

type Message =
  | RunnerEvent
  | { kind: 'nativeCall'; request: Uint8Array }
  | { kind: 'reply'; reply: CompilerReply }
  | { kind: 'crash'; reason: string };

// The compiler recurses deeply on nested macros and expressions.
const STACK_SIZE_MB = 64;

// Text rather than a file, so that it survives bundling. A Rust String is capacity, address and length.
const THREAD_SOURCE = `
  const { parentPort, workerData: { bindings, binary, signals, mailbox, name, args } } = require('node:worker_threads');
  const send = (message) => parentPort.postMessage(message);
  let memory;
  let panic;
  console.error = (text) => { panic ??= String(text).split('\\n\\nStack:')[0]; };

  let hashLength;
  function serveMailbox(address) {
    const input = Buffer.from(memory.buffer, address >>> 0, hashLength);
    if (input.length <= mailbox.size || input.toString('latin1', 0, mailbox.marker.length) !== mailbox.marker) return;
    Atomics.store(mailbox.isAnswered, 0, 0);
    send({ kind: 'nativeCall', request: Uint8Array.from(input.subarray(mailbox.size)) });
    Atomics.wait(mailbox.isAnswered, 0, 0);
    input.set(mailbox.reply);
  }

  function onHook(signal, value) {
    if (signal === signals.hashLength) hashLength = value;
    if (signal === signals.hashAddress) serveMailbox(value);
    if (signal === signals.testStarted) send({ kind: 'testStarted' });
    if (signal === signals.testFinished) send({ kind: 'testFinished' });
    if (signal === signals.printed) {
      const heap = Buffer.from(memory.buffer);
      const string = heap.readUInt32LE(value >>> 0);
      const start = heap.readUInt32LE(string + 4);
      send({ kind: 'printed', text: heap.toString('utf8', start, start + heap.readUInt32LE(string + 8)) });
    }
  }

  const instantiate = WebAssembly.instantiate;
  WebAssembly.instantiate = (module, { wbg, env }) => instantiate(module, {
    env,
    wbg: { ...wbg, __wbindgen_throw: (first, second) => (first < 0 ? onHook : wbg.__wbindgen_throw)(first, second) },
  });

  import(bindings)
    .then(async (compiler) => {
      ({ memory } = await compiler.default({ module_or_path: binary }));
      const result = compiler[name](...args);
      const succeeded = result.success ?? result.passed ?? true;
      send({ kind: 'reply', reply: { succeeded, output: result.output ?? result } });
    })
    .catch((error) => send({ kind: 'crash', reason: panic ?? String(error) }));
`;

/**
 * Each call gets its own thread: the compiler blocks for seconds, never frees its memory, and is unusable
 * after a panic. Its WebAssembly imports nothing that could reach a file or the network.
 */
export async function callCompiler(
  name: CompilerFunction,
  args: (string | null)[],
  { onEvent, onNativeCall, signal }: CallOptions = {},
): Promise<CompilerReply> {
  const mailbox = {
    ...MAILBOX,
    isAnswered: new Int32Array(new SharedArrayBuffer(4)),
    reply: new Uint8Array(new SharedArrayBuffer(MAILBOX.size)),
  };
  const worker = new Worker(THREAD_SOURCE, {
    eval: true,
    execArgv: [],
    resourceLimits: { stackSizeMb: STACK_SIZE_MB },
    workerData: {
      bindings: pathToFileURL(compilerFile('sui_move_wasm.js')).href,
      binary: await loadCompilerBinary(),
      signals: HOOK_SIGNALS,
      mailbox,
      name,
      args,
    },
  });
  try {
    return await new Promise<CompilerReply>((resolve, reject) => {
      const crash = (reason: string): void =>
        reject(new ToolchainError(`The Move compiler crashed: ${reason}`));
      const answer = (request: Uint8Array): void => {
        try {
          mailbox.reply.set(onNativeCall?.(request) ?? []);
          Atomics.store(mailbox.isAnswered, 0, 1);
          Atomics.notify(mailbox.isAnswered, 0);
        } catch (error) {
          reject(error);
        }
      };
      worker.on('message', (message: Message) => {
        if (message.kind === 'reply') resolve(message.reply);
        else if (message.kind === 'crash') crash(message.reason);
        else if (message.kind === 'nativeCall') answer(message.request);
        else if (!signal?.aborted) onEvent?.(message);
      });
      worker.once('error', (error) => crash(messageOf(error)));
      worker.once('exit', () => crash('it stopped without a result'));
      signal?.addEventListener('abort', () => reject(signal.reason));
    });
  } finally {
    await worker.terminate();
  }
}
