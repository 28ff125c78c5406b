import { parseArgs } from 'node:util';
import type { Coverage } from '../../src/coverage/coverage.js';
import { readLcov } from '../../src/coverage/lcov.js';
import { summarize, summaryTable } from '../../src/coverage/summary.js';
import { messageOf, ToolchainError } from '../../src/toolchain/support/errors.js';
import { readTextFile } from '../../src/toolchain/support/text.js';
import { printableLine } from '../../src/types/printable.js';
import { userPath } from '../../src/types/user-path.js';
import { withTextsFromDisk, writeCoverage } from '../coverage/files.js';
import { HELP_OPTION, reportingErrors, UsageError } from './package-command.js';

const HELP = `Usage: sui-mock-node coverage FILE… [options]

Adds up lcov files, of unit tests and of nodes, and prints the table.

  --lcov FILE           also write the sum as lcov
  --coverage-html FILE  also write it as a page, with the source
  --json                print the summary as one line of JSON
  -h, --help            show this text`;

export const COVERAGE_FILE_OPTIONS = {
  lcov: { type: 'string' },
  'coverage-html': { type: 'string' },
} as const;

export function writeAskedFiles(
  coverage: Coverage,
  flags: { lcov?: string; 'coverage-html'?: string },
): void {
  const [lcov, coverageHtml] = [flags.lcov, flags['coverage-html']].map((path) => path && userPath(path));
  writeCoverage(coverageHtml === undefined ? coverage : withTextsFromDisk(coverage), { lcov, coverageHtml });
}

export function run(args: string[]): Promise<number> {
  return reportingErrors('coverage', async () => {
    const options = { ...HELP_OPTION, ...COVERAGE_FILE_OPTIONS, json: { type: 'boolean' } } as const;
    const { values: flags, positionals } = parseArgs({ args, options, allowPositionals: true });
    if (flags.help) {
      console.log(HELP);
      return 0;
    }
    if (positionals.length === 0) throw new UsageError('Name at least one lcov file');
    const coverage: Coverage = new Map();
    for (const path of positionals) {
      try {
        readLcov(readTextFile(userPath(path)), coverage);
      } catch (cause) {
        throw new ToolchainError(printableLine(`${path} cannot be read as lcov: ${messageOf(cause)}`), {
          cause,
        });
      }
    }
    const summary = summarize(coverage);
    console.log(flags.json ? JSON.stringify(summary) : summaryTable(summary).join('\n'));
    writeAskedFiles(coverage, flags);
    return 0;
  });
}
