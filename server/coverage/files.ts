import { lstatSync, writeFileSync } from 'node:fs';
import type { Coverage } from '../../src/coverage/coverage.js';
import { toHtml } from '../../src/coverage/html.js';
import { toLcov } from '../../src/coverage/lcov.js';
import { messageOf } from '../../src/toolchain/support/errors.js';
import { writeFileAtomically } from '../../src/toolchain/support/files.js';
import { readTextFile } from '../../src/toolchain/support/text.js';
import { StartError } from '../../src/types/start-error.js';

export interface CoverageFiles {
  readonly lcov?: string | undefined;
  readonly coverageHtml?: string | undefined;
}

function write(path: string, content: string): void {
  try {
    // A link, a pipe or a device must be written to, and not replaced.
    if (lstatSync(path, { throwIfNoEntry: false })?.isFile() === false) writeFileSync(path, content);
    else writeFileAtomically(path, content);
  } catch (cause) {
    throw new StartError(`The coverage report cannot be written to ${path}: ${messageOf(cause)}`, { cause });
  }
}

export function writeCoverage(coverage: Coverage, { lcov, coverageHtml }: CoverageFiles): void {
  if (lcov !== undefined) write(lcov, toLcov(coverage));
  if (coverageHtml !== undefined) write(coverageHtml, toHtml(coverage));
}

/** For coverage that was read from lcov. The page says so of a file that cannot be read. */
export function withTextsFromDisk(coverage: Coverage): Coverage {
  for (const [path, file] of coverage) {
    try {
      file.text = readTextFile(path);
    } catch {}
  }
  return coverage;
}
