// The long run of the fuzzers. Usage: npm run fuzz -- [--seconds N] [--seed N] [START_OF_A_FILE_NAME]
import { spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import { packagePath } from '../src/types/package-root.js';

/** The bytecode fuzzer counts rounds, and runs about this many in a second. */
const BYTECODE_ROUNDS_PER_SECOND = 300;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seconds: { type: 'string', default: '30' },
    seed: { type: 'string', default: String(randomInt(2, 1e9)) },
  },
});
if (![values.seconds, values.seed].every((text) => /^[1-9]\d{0,8}$/.test(text))) {
  console.error('--seconds and --seed take a whole number from 1 to 999999999');
  process.exit(2);
}

console.log(
  `Each fuzzer runs for ${values.seconds} seconds. To repeat: npm run fuzz -- --seed ${values.seed}`,
);
const vitest = join(dirname(createRequire(import.meta.url).resolve('vitest/package.json')), 'vitest.mjs');
const files =
  positionals.length > 0
    ? positionals.map((part) => `test/fuzz/${part}`)
    : ['test/fuzz/', 'test/verifier/fuzz'];
const { status } = spawnSync(
  process.execPath,
  [vitest, 'run', '--project=node', '--project=long', '--maxWorkers=1', '--testTimeout=0', ...files],
  {
    cwd: packagePath(),
    stdio: 'inherit',
    env: {
      ...process.env,
      FUZZ_SECONDS: values.seconds,
      FUZZ_SEED: values.seed,
      FUZZ_ROUNDS: String(Number(values.seconds) * BYTECODE_ROUNDS_PER_SECOND),
    },
  },
);
process.exitCode = status ?? 1;
