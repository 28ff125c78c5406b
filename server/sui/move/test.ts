import { testPackage } from '../../../src/toolchain/index.js';
import { optional } from '../command-line/arguments.js';
import { command } from '../command-line/command.js';
import { text } from '../command-line/values.js';
import { print } from '../output.js';
import { findEnvironment } from './environment.js';
import { type MoveOptions, packageRoot, walletIfAny } from './options.js';

export const test = command({
  about: "Run a package's unit tests",
  arguments: {
    filter: optional(text, { positional: true, help: 'Run only the tests whose names contain it' }),
  },
  async run({ filter }, options: MoveOptions) {
    const dir = packageRoot(options.path);
    const { environment } = await findEnvironment(dir, options.buildEnv, await walletIfAny(options));
    const report = await testPackage(dir, { environment, filter });
    print(report.output.trimEnd());
    return report.passed ? 0 : 1;
  },
});
