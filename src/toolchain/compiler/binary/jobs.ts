import type { SourceFile } from '../../../types/source-map.js';
import type { CompiledUnit, PlannedTest } from '../compiler-output.js';
import { SIGNALS } from './hooks.js';
import type { CompilerInstance, CompilerReply } from './instance.js';
import { readPlannedTests, UnitReader } from './layout.js';

export interface CompileRequest {
  /** The compiler's own arguments. */
  args: string[];
  /** Every file in `args`, by key. */
  files: Record<string, SourceFile>;
  /** The keys of the files whose modules to give back. */
  wanted: string[];
}

export interface BuildReply extends CompilerReply {
  units: CompiledUnit[];
}

/** `output` holds the errors, or else the warnings. */
export interface TestBuildReply extends BuildReply {
  tests: PlannedTest[];
}

const PLAN_IS_READ = Symbol();

export const JOBS = {
  build(wasm: CompilerInstance, { args, files, wanted }: CompileRequest): BuildReply {
    const reader = new UnitReader(wasm, files);
    const units: CompiledUnit[] = [];
    wasm.onSignal = (_, code) => units.push(...reader.ofCode(code, (key) => wanted.includes(key)));
    return { ...wasm.compile(args), units };
  },

  /** Stops the compiler just as it is about to run the tests itself. */
  buildTests(wasm: CompilerInstance, { args, files, wanted }: CompileRequest): TestBuildReply {
    const reply: TestBuildReply = { succeeded: true, output: '', units: [], tests: [] };
    wasm.onSignal = (signal, address) => {
      if (signal === SIGNALS.testWarnings) reply.output = wasm.string(address);
      if (signal !== SIGNALS.testPlan) return;
      reply.units = new UnitReader(wasm, files).ofPlan(address, (key) => wanted.includes(key));
      reply.tests = readPlannedTests(wasm, address);
      throw PLAN_IS_READ;
    };
    try {
      return { ...reply, ...wasm.test(args) };
    } catch (error) {
      if (error !== PLAN_IS_READ) throw error;
      return reply;
    }
  },

  manifestDigest(
    wasm: CompilerInstance,
    { text, environment }: { text: string; environment: string },
  ): string {
    return wasm.manifestDigest(text, environment);
  },
};
