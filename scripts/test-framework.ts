import { runUnitTests } from '../src/toolchain/compiler.js';
import { frameworkInput } from '../src/toolchain/framework.js';
import { TEST_FOLDERS } from '../src/toolchain/sources.js';

const [folder = '', filter = ''] = process.argv.slice(2);
const input = frameworkInput(folder, TEST_FOLDERS);
for (const path of Object.keys(input.root.sources)) {
  if (path.startsWith('tests/') && !path.includes(filter)) delete input.root.sources[path];
}
const { passed, output } = await runUnitTests(input);
console.log(output);
process.exitCode = passed ? 0 : 1;
