import { availableParallelism, cpus, totalmem, type } from 'node:os';

export type Target = { readonly atLeast: number } | { readonly atMost: number };

const HEADINGS = {
  curve: ['Transfers', 'sui-mock-node', 'After an idle second', 'Anvil', 'Bare `node:http`'],
  comparison: ['Measure', 'sui-mock-node', 'Yardstick', 'Ratio', 'Target', 'Result'],
  growth: ['Time of', 'At 10,000 transactions', 'At 100,000', 'Ratio', 'Target', 'Result'],
  longLife: ['With pruning', 'At 100,000 transactions', 'At 1,000,000', 'Ratio', 'Target', 'Result'],
  single: ['Measure', 'sui-mock-node', 'Target', 'Result'],
} as const;

export interface Row {
  readonly table: keyof typeof HEADINGS;
  readonly cells: readonly string[];
}

function figure(value: number, unit = ''): string {
  return `${value.toLocaleString('en-US', { maximumSignificantDigits: 3 })}${unit && ' '}${unit}`;
}

function row(table: Row['table'], cells: string[], value: number, suffix: string, target?: Target): Row {
  if (!target) return { table, cells: [...cells, '', ''] };
  const [bound, isMet] =
    'atLeast' in target
      ? [`≥ ${figure(target.atLeast)}`, value >= target.atLeast]
      : [`≤ ${figure(target.atMost)}`, value <= target.atMost];
  return { table, cells: [...cells, bound + suffix, isMet ? 'met' : '**missed**'] };
}

export interface Comparison {
  readonly measure: string;
  readonly unit?: string;
  readonly ours: number;
  readonly yardstick: string;
  readonly theirs: number;
  /** For ours divided by theirs. */
  readonly target?: Target;
}

export function comparisonRow({ measure, unit, ours, yardstick, theirs, target }: Comparison): Row {
  const ratio = ours / theirs;
  const cells = [measure, figure(ours, unit), `${yardstick}: ${figure(theirs, unit)}`, `${figure(ratio)}×`];
  return row('comparison', cells, ratio, '×', target);
}

export function curveRow(count: number, timesMs: readonly number[]): Row {
  return { table: 'curve', cells: [figure(count), ...timesMs.map((time) => figure(time, 'ms'))] };
}

export function growthRow(measure: string, smallMs: number, largeMs: number, target: Target): Row {
  const ratio = largeMs / smallMs;
  const cells = [measure, figure(smallMs, 'ms'), figure(largeMs, 'ms'), `${figure(ratio)}×`];
  return row('growth', cells, ratio, '×', target);
}

export function longLifeRow(measure: string, unit: string, early: number, late: number): Row {
  const ratio = late / early;
  return row(
    'longLife',
    [measure, figure(early, unit), figure(late, unit), `${figure(ratio)}×`],
    ratio,
    '×',
    { atMost: 1.25 },
  );
}

export function singleRow(measure: string, value: number, unit = '', target?: Target): Row {
  return row('single', [measure, figure(value, unit)], value, unit && ` ${unit}`, target);
}

function machine(): string {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  return `Machine: ${cpus()[0]?.model.trim()}, ${availableParallelism()} cores, ${memory}, ${type()} ${process.arch}, Node ${process.versions.node}.`;
}

export function markdown(rows: readonly Row[]): string {
  const tables = Object.entries(HEADINGS).flatMap(([name, headings]) => {
    const body = rows.filter(({ table }) => table === name).map(({ cells }) => cells);
    if (body.length === 0) return [];
    return [headings, headings.map(() => '---'), ...body]
      .map((cells) => `| ${cells.join(' | ')} |`)
      .join('\n');
  });
  return [machine(), ...tables].join('\n\n');
}
