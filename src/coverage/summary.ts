import { dirname, sep } from 'node:path';
import { printableLine } from '../types/printable.js';
import { textTable } from '../types/text-table.js';
import { byLine, byPath, type Count, type Coverage, type FileCoverage, MEASURES } from './coverage.js';
import { toLcov } from './lcov.js';

export interface CoverageShare {
  readonly covered: number;
  readonly total: number;
}

export interface CoverageTotals {
  readonly lines: CoverageShare;
  readonly branches: CoverageShare;
  readonly functions: CoverageShare;
}

export interface CoverageSummary extends CoverageTotals {
  readonly files: readonly (CoverageTotals & {
    readonly path: string;
    readonly uncoveredLines: readonly number[];
  })[];
}

export interface CoverageReport {
  /** A tracefile, with absolute paths. */
  readonly lcov: string;
  readonly summary: CoverageSummary;
}

const MAX_RANGES_SHOWN = 8;

function shareOf(counts: Count[]): CoverageShare {
  return { covered: counts.filter(({ hits }) => hits > 0).length, total: counts.length };
}

export function totalsOf(files: readonly FileCoverage[]): CoverageTotals {
  const of = (measure: keyof CoverageTotals): CoverageShare =>
    shareOf(files.flatMap((file) => [...file[measure].values()]));
  return { lines: of('lines'), branches: of('branches'), functions: of('functions') };
}

export function summarize(coverage: Coverage): CoverageSummary {
  const files = byPath(coverage).map(([path, file]) => ({
    path,
    ...totalsOf([file]),
    uncoveredLines: byLine(file.lines).flatMap(([, { line, hits }]) => (hits === 0 ? line : [])),
  }));
  return { ...totalsOf([...coverage.values()]), files };
}

export function reportOf(coverage: Coverage): CoverageReport {
  return { lcov: toLcov(coverage), summary: summarize(coverage) };
}

/** Rounds down, so that only the whole is 100%. */
export function shareText({ covered, total }: CoverageShare): string {
  return total === 0 ? '-' : `${covered}/${total} ${(Math.floor((covered * 1000) / total) / 10).toFixed(1)}%`;
}

/** Leaves out the folders that all the paths share, above the package's `sources`. */
export function shortener(paths: readonly string[]): (path: string) => string {
  const isShared = (folder: string): boolean =>
    paths.every(
      (path) => path.startsWith(folder + sep) && path.includes(`${sep}sources${sep}`, folder.length),
    );
  let folder = dirname(paths[0] ?? '');
  while (folder !== dirname(folder) && !isShared(folder)) folder = dirname(folder);
  return (path) => (folder === dirname(folder) ? path : path.slice(folder.length + 1));
}

function rangesText(lines: readonly number[]): string {
  const starts = lines.filter((line, index) => lines[index - 1] !== line - 1);
  const ends = lines.filter((line, index) => lines[index + 1] !== line + 1);
  const ranges = starts.map((start, index) => (start === ends[index] ? start : `${start}-${ends[index]}`));
  return ranges.slice(0, MAX_RANGES_SHOWN).join(', ') + (ranges.length > MAX_RANGES_SHOWN ? ', …' : '');
}

export function summaryTable(summary: CoverageSummary): string[] {
  const { files } = summary;
  if (files.length === 0) return ['Coverage: there is no Move source to count.'];
  const short = shortener(files.map(({ path }) => path));
  const cells = (totals: CoverageTotals): string[] => MEASURES.map((measure) => shareText(totals[measure]));
  const uncovered = ['Lines not run', ...files.map((file) => rangesText(file.uncoveredLines)), ''];
  return textTable([
    ['File', 'Lines', 'Branches', 'Functions'],
    ...files.map((file) => [printableLine(short(file.path)), ...cells(file)]),
    ['All files', ...cells(summary)],
  ]).map((row, index) => `${row}  ${uncovered[index]}`.trimEnd());
}
