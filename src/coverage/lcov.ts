import {
  addCount,
  byLine,
  byPath,
  type Count,
  type Coverage,
  type FileCoverage,
  fileIn,
} from './coverage.js';

export class LcovError extends Error {
  override readonly name = 'LcovError';
}

function totals(prefix: string, counts: Map<string, Count>): string[] {
  const hit = [...counts.values()].filter(({ hits }) => hits > 0);
  return [`${prefix}F:${counts.size}`, `${prefix}H:${hit.length}`];
}

function fileRecord([path, { lines, functions, branches }]: [string, FileCoverage]): string[] {
  const blockOf = (key: string): string => key.slice(0, key.lastIndexOf(','));
  const reached = new Set([...branches].flatMap(([key, { hits }]) => (hits > 0 ? blockOf(key) : [])));
  return [
    // A line end in a folder's name would start a record.
    `SF:${path.replace(/[\r\n]/g, '?')}`,
    ...byLine(functions).map(([name, { line }]) => `FN:${line},${name}`),
    ...byLine(functions).map(([name, { hits }]) => `FNDA:${hits},${name}`),
    ...totals('FN', functions),
    ...byLine(branches).map(([key, { hits }]) => `BRDA:${key},${reached.has(blockOf(key)) ? hits : '-'}`),
    ...totals('BR', branches),
    ...byLine(lines).map(([, { line, hits }]) => `DA:${line},${hits}`),
    ...totals('L', lines),
    'end_of_record\n',
  ];
}

export function toLcov(coverage: Coverage): string {
  return byPath(coverage)
    .map((file) => fileRecord(file).join('\n'))
    .join('');
}

type RecordReader = readonly [fields: RegExp, add: (file: FileCoverage, ...fields: string[]) => void];

const READERS: Readonly<Record<string, RecordReader>> = {
  DA: [
    /^(\d+),(\d+)(?:,.*)?$/,
    ({ lines }, line, hits) => addCount(lines, Number(line), Number(line), Number(hits)),
  ],
  FN: [
    /^(\d+),(?:\d+,)?(.+)$/,
    ({ functions }, line, name) =>
      functions.set(name, { line: Number(line), hits: functions.get(name)?.hits ?? 0 }),
  ],
  FNDA: [/^(\d+),(.+)$/, ({ functions }, hits, name) => addCount(functions, name, 0, Number(hits))],
  BRDA: [
    /^((\d+),.+),(\d+|-)$/,
    ({ branches }, key, line, hits) => addCount(branches, key, Number(line), Number(hits) || 0),
  ],
};

/** Adds the records of `text` to `coverage`. Totals are worked out anew, so theirs are passed over. */
export function readLcov(text: string, coverage: Coverage = new Map()): Coverage {
  let file: FileCoverage | undefined;
  for (const [index, record] of text.split(/\r?\n/).entries()) {
    const [, kind = '', rest = ''] = /^([A-Z]+):(.*)$/.exec(record) ?? [];
    const reader = READERS[kind];
    const fields = reader?.[0].exec(rest)?.slice(1);
    if (kind === 'SF') file = fileIn(coverage, rest);
    else if (record === 'end_of_record') file = undefined;
    else if (reader && fields && file) reader[1](file, ...fields);
    else if (reader || (kind === '' && !/^\s*(#|$)/.test(record)))
      throw new LcovError(
        `line ${index + 1} is not a record of lcov: ${JSON.stringify(record.slice(0, 60))}`,
      );
  }
  if (file) throw new LcovError('it is cut short: its last file has no end_of_record');
  return coverage;
}
