import { parseArgs } from 'node:util';
import { DEFAULT_TEST_TIMEOUT_MS, testPackage } from '../../src/toolchain/index.js';
import {
  BUILD_ENV_OPTION,
  HELP_OPTION,
  packageFolder,
  reportingErrors,
  UsageError,
} from './package-command.js';

const HELP = `Usage: sui-mock-node test [DIR] [FILTER] [options]

Runs the Move unit tests of the package in DIR (default: the current folder). Exits with 1 if any fails.

  -e, --build-env NAME  use this environment's dependencies and published addresses (default: testnet)
  -f, --filter TEXT     run only the tests whose address::module::function contains TEXT; the same as FILTER
  --timeout-ms N        stop a test that runs longer than this (default: ${DEFAULT_TEST_TIMEOUT_MS})
  -h, --help            show this text`;

const OPTIONS = {
  ...HELP_OPTION,
  ...BUILD_ENV_OPTION,
  filter: { type: 'string', short: 'f' },
  'timeout-ms': { type: 'string', default: String(DEFAULT_TEST_TIMEOUT_MS) },
} as const;

export function run(args: string[]): Promise<number> {
  return reportingErrors('test', async () => {
    const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
    if (values.help) {
      console.log(HELP);
      return 0;
    }
    const timeout = values['timeout-ms'];
    if (!/^[1-9]\d{0,8}$/.test(timeout)) {
      throw new UsageError(`--timeout-ms takes a whole number from 1 to 999999999, not "${timeout}"`);
    }
    const filter = values.filter ?? positionals.splice(1, 1)[0];
    const report = await testPackage(packageFolder(positionals), {
      environment: values['build-env'],
      filter,
      timeoutMs: Number(timeout),
    });
    console.log(report.output.trimEnd());
    if (filter && report.tests.length === 0) console.error(`warning: no test's name contains "${filter}"`);
    return report.passed ? 0 : 1;
  });
}
