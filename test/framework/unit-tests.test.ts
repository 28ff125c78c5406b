import { expect, test } from 'vitest';
import { FRAMEWORK_PACKAGES, frameworkInput } from '../../src/toolchain/packages/framework.js';
import { buildTests } from '../../src/toolchain/testing/test-build.js';
import { runTests } from '../../src/toolchain/testing/unit-tests.js';

test.each(FRAMEWORK_PACKAGES)('the Move unit tests of $folder pass', async ({ folder }) => {
  const { passed, tests, output } = await runTests(await buildTests(frameworkInput(folder, 'test')), {
    seed: 1,
    threads: 1,
  });
  expect(passed, output.replace(/^\[ PASS .*\n/gm, '')).toBe(true);
  expect(tests.length).toBeGreaterThan(0);
});
