import { once } from 'node:events';
import { compileWasm, readCompilerBinary } from '../../src/toolchain/compiler/binary/load.js';
import {
  type CompilerInput,
  type CompilerPackage,
  toRequest,
} from '../../src/toolchain/compiler/compiler.js';
import { COMPILER_THREAD_LIMITS } from '../../src/toolchain/compiler/compiler-thread.js';
import { codeOf } from '../../src/toolchain/packages/move-text.js';
import { startSourceThread } from '../../src/toolchain/support/threads.js';
import { withRunnerHooks } from './sui-vm-hooks.js';

// Sui's own Move VM, which the compiler's WebAssembly carries. It charges no gas, so an endless loop never ends.

export interface ReferenceResult {
  name: string;
  status: string;
  printed: string[];
  durationMs: number;
  /** The sentence that says why it failed. */
  message?: string;
  /** It failed for want of a native, so it says nothing of Sui. */
  lacksNative: boolean;
}

/** That build has dummies for these natives, or lacks them and then refuses all of 0x2. */
const MISSING_NATIVES =
  /^sources\/(bls12381|ecdsa_k1|ecdsa_r1|groth16|group_ops|nitro_attestation|package|poseidon|rangeproofs|scratch|vdf|zklogin_\w+)\.move$/;
const NATIVE_DECLARATION = /(#\[test_only\]\s*(?:public )?)?native (fun [^;]+);/g;
const MISSING_NATIVE_CODE = 987_654_321;

function withoutMissingNatives(current: CompilerPackage): CompilerPackage {
  if (current.name !== 'Sui') return current;
  const aborting = (source: string) =>
    codeOf(source).includes('native fun')
      ? source.replace(NATIVE_DECLARATION, (whole, isTestOnly, signature) =>
          isTestOnly ? whole : `${signature} { abort ${MISSING_NATIVE_CODE} }`,
        )
      : source;
  const sources = Object.entries(current.sources).map(([path, text]) => [
    path,
    MISSING_NATIVES.test(path) ? aborting(text) : text,
  ]);
  return { ...current, sources: Object.fromEntries(sources) };
}

function messagesByName(output: string) {
  const messages = new Map<string, string>();
  for (const section of output.split(/^Failures in /m).slice(1)) {
    for (const [, test, body] of section.matchAll(/^┌── (\w+) ─.*\n((?:│.*\n)*)/gm)) {
      const message = /Test (?:was not|did not|timed).*?(?: rooted here|$)/m.exec(body!)?.[0] ?? body!;
      messages.set(`${section.slice(0, section.indexOf(':\n'))}::${test}`, message);
    }
  }
  return messages;
}

let binary: Promise<object> | undefined;

export async function runOnSuiVm({ root, dependencies }: CompilerInput): Promise<ReferenceResult[]> {
  binary ??= compileWasm(withRunnerHooks(readCompilerBinary()));
  const input = { root: withoutMissingNatives(root), dependencies: dependencies.map(withoutMissingNatives) };
  const worker = startSourceThread('test/oracle/sui-vm-worker.ts', {
    resourceLimits: COMPILER_THREAD_LIMITS,
    workerData: { binary: await binary, args: toRequest(input, []).args },
  });
  const [{ output, runs }] = await once(worker, 'message').finally(() => worker.terminate());
  if (!output.startsWith('Running Move unit tests')) throw new Error(output);
  const messages = messagesByName(output);
  return [...(output as string).matchAll(/^\[ (PASS|FAIL|TIMEOUT) *\] (.+)$/gm)].map(
    ([, status, name], index) => {
      const message = messages.get(name!);
      return {
        name,
        status,
        message,
        lacksNative: message?.includes(`code ${MISSING_NATIVE_CODE}`) ?? false,
        ...runs[index],
      };
    },
  );
}
