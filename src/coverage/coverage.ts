/** How often the code at some place ran. */
export interface Count {
  readonly line: number;
  hits: number;
}

export interface FileCoverage {
  /** By line number. */
  readonly lines: Map<string, Count>;
  /** By `module::function`. */
  readonly functions: Map<string, Count>;
  /** By `line,block,branch`, as lcov names them. */
  readonly branches: Map<string, Count>;
  /** The source that was counted. An lcov file does not hold it. */
  text?: string | undefined;
}

/** By the file's path. */
export type Coverage = Map<string, FileCoverage>;

export const MEASURES = ['lines', 'branches', 'functions'] as const;

export function fileIn(coverage: Coverage, path: string): FileCoverage {
  let file = coverage.get(path);
  if (!file) {
    file = { lines: new Map(), functions: new Map(), branches: new Map() };
    coverage.set(path, file);
  }
  return file;
}

export function addCount(counts: Map<string, Count>, key: string | number, line: number, hits: number): void {
  const known = counts.get(String(key));
  counts.set(String(key), { line: known?.line ?? line, hits: (known?.hits ?? 0) + hits });
}

export function addCoverage(total: Coverage, added: Coverage): Coverage {
  for (const [path, more] of added) {
    const file = fileIn(total, path);
    file.text = more.text;
    for (const measure of MEASURES)
      for (const [key, { line, hits }] of more[measure]) addCount(file[measure], key, line, hits);
  }
  return total;
}

export function byPath(coverage: Coverage): [string, FileCoverage][] {
  return [...coverage].sort(([left], [right]) => (left < right ? -1 : 1));
}

export function byLine(counts: Map<string, Count>): [string, Count][] {
  return [...counts].sort(([, left], [, right]) => left.line - right.line);
}
