import { isDeepStrictEqual } from 'node:util';
import type { CompilerInput } from '../src/toolchain/compiler/compiler.js';
import { FRAMEWORK_PACKAGES, frameworkInput } from '../src/toolchain/packages/framework.js';
import { readTestInput } from '../src/toolchain/testing/unit-tests.js';
import { packagePath } from '../src/types/package-root.js';
import { compareVms } from '../test/oracle/compare.js';
import { randomScenarios } from '../test/oracle/random-scenarios.js';

// Runs Move unit tests on our VM and on Sui's, and exits with 1 if any test differs.
// Arguments choose the suites: those named here, `scenarios:SEED`, or the folders of other packages.

const FIXTURES = ['managed-coin', 'nft', 'regulated-coin'];
const PROGRAMS_PER_SEED = 300;
const DEFAULT_SUITES = [...FRAMEWORK_PACKAGES.map(({ folder }) => folder), ...FIXTURES, 'scenarios:2'];

async function inputOf(suite: string): Promise<CompilerInput> {
  const seed = /^scenarios:(\d+)$/.exec(suite)?.[1];
  if (seed) return randomScenarios(Number(seed), PROGRAMS_PER_SEED);
  if (FRAMEWORK_PACKAGES.some(({ folder }) => folder === suite)) return frameworkInput(suite, 'test');
  return readTestInput(FIXTURES.includes(suite) ? packagePath('fixtures', suite) : suite);
}

for (const suite of process.argv.length > 2 ? process.argv.slice(2) : DEFAULT_SUITES) {
  const { ours, theirs, lacking } = await compareVms(await inputOf(suite));
  const names = [...new Set([...Object.keys(ours), ...Object.keys(theirs)])];
  const differing = names.filter((name) => !isDeepStrictEqual(ours[name], theirs[name]));
  for (const name of differing) console.log(name, { ours: ours[name], theirs: theirs[name] });
  const failing = names.filter((name) => theirs[name]?.status !== 'PASS').length;
  console.log(
    `${suite}: ${names.length - differing.length} of ${names.length} alike (${failing} fail on Sui's VM); ` +
      `${lacking.length} more need a native that its build lacks`,
  );
  if (differing.length > 0 || names.length === 0) process.exitCode = 1;
}
