import { resolve } from 'node:path';
import type { ChainNode } from '../../src/node/node.js';
import { type CoverageFiles, writeCoverage } from './files.js';

export { ChainCoverage } from '../../src/coverage/chain-coverage.js';

const WRITE_DELAY_MS = 250;

/** Writes the files now, soon after each change and at the close: test harnesses often kill a node outright. */
export function keepCoverageFiles(node: ChainNode, { lcov, coverageHtml }: CoverageFiles): void {
  const { coverage } = node;
  if (!coverage || (lcov ?? coverageHtml) === undefined) return;
  const files = { lcov: lcov && resolve(lcov), coverageHtml: coverageHtml && resolve(coverageHtml) };
  let timer: NodeJS.Timeout | undefined;
  const write = (): void => {
    clearTimeout(timer);
    timer = undefined;
    try {
      writeCoverage(coverage.files, files);
    } catch (error) {
      node.reportInternalError(error);
    }
  };
  writeCoverage(coverage.files, files);
  coverage.onChange = () => {
    timer ??= setTimeout(write, WRITE_DELAY_MS);
  };
  node.on('close', write);
}
