import { frameworkInput } from '../src/toolchain/packages/framework.js';
import { ToolchainError } from '../src/toolchain/support/errors.js';
import { buildTests } from '../src/toolchain/testing/test-build.js';
import { runTests } from '../src/toolchain/testing/unit-tests.js';

const [folder = '', filter] = process.argv.slice(2);
try {
  const { passed, output } = await runTests(await buildTests(frameworkInput(folder, 'test')), { filter });
  console.log(output.trimEnd());
  process.exitCode = passed ? 0 : 1;
} catch (error) {
  if (!(error instanceof ToolchainError)) throw error;
  console.error(error.message);
  process.exitCode = 1;
}
