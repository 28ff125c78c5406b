import type { CompilerInput } from '../../src/toolchain/compiler/compiler.js';
import { buildTests } from '../../src/toolchain/testing/test-build.js';
import { runTests } from '../../src/toolchain/testing/unit-tests.js';
import { runOnSuiVm } from './sui-vm.js';

interface Result {
  status: string;
  message: string | undefined;
  printed: string[];
}

const essenceOf = ({ status, message, printed }: Result): Result => ({ status, message, printed });

/** Runs a package's tests on both VMs. Each gives a verdict, the reason for a failure, and what was printed. */
export async function compareVms(input: CompilerInput) {
  const [report, reference] = await Promise.all([
    buildTests(input).then((build) => runTests(build, { uniform: true })),
    runOnSuiVm(input),
  ]);
  const lacking = reference.filter(({ lacksNative }) => lacksNative).map(({ name }) => name);
  const byName = (results: (Result & { name: string })[]) =>
    Object.fromEntries(
      results.filter(({ name }) => !lacking.includes(name)).map((result) => [result.name, essenceOf(result)]),
    );
  return {
    ours: byName(report.tests.map((test) => ({ ...test, message: test.failure?.message }))),
    theirs: byName(reference.map((test) => ({ message: undefined, ...test }))),
    /** Tests that Sui's VM has no native for, in this build. */
    lacking,
    report,
  };
}
