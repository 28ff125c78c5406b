import { expect, test } from 'vitest';
import { FRAMEWORK_PACKAGES, frameworkInput } from '../../src/toolchain/packages/framework.js';
import { runTests } from '../../src/toolchain/testing/unit-tests.js';

test.each(FRAMEWORK_PACKAGES)("the Move unit tests of $folder pass on Sui's VM", async ({ folder }) => {
  const { passed, tests, output } = await runTests(frameworkInput(folder, 'test'), { timeoutMs: 120_000 });
  expect(passed, output.replace(/^\[ PASS .*\n/gm, '')).toBe(true);
  expect(tests.length).toBeGreaterThan(0);
});
