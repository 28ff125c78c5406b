// From counts of instructions to counts of lines, branches and functions. Everything is keyed by its place in the
// source, because a test build and a plain one number their functions differently.
import { type FunctionSourceMap, rangeAt, type SourceFile, type SourceRange } from '../types/source-map.js';
import {
  type FunctionDefinition,
  hitLayout,
  type Instruction,
  type MappedModule,
  outcomeCount,
} from '../vm/index.js';
import { addCount, type Coverage, type FileCoverage, fileIn } from './coverage.js';
import { type Hits, hitKey } from './hits.js';

/** The path of the file, if the code at this offset of it is to be counted. */
export type Scope = (file: SourceFile, offset: number) => string | undefined;

interface Place {
  readonly file: FileCoverage;
  readonly range: SourceRange;
  readonly line: number;
  readonly column: number;
}

interface Step extends Place {
  readonly instruction: Instruction;
  readonly hits: number;
  readonly outcomes: readonly number[];
}

const lineStarts = new WeakMap<SourceFile, number[]>();

function lineAndColumn(file: SourceFile, offset: number): { line: number; column: number } {
  let starts = lineStarts.get(file);
  if (!starts) {
    starts = [0, ...Array.from(file.text.matchAll(/\n/g), ({ index }) => index + 1)];
    lineStarts.set(file, starts);
  }
  let [low, high] = [0, starts.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if ((starts[middle] as number) <= offset) low = middle;
    else high = middle;
  }
  return { line: low + 1, column: offset - (starts[low] as number) + 1 };
}

/** A function holds a macro's line once for each call of it. A copy begins where the line's first expression recurs. */
function copiesOf(steps: readonly Step[]): Step[][] {
  const [first] = steps as [Step];
  const copies: Step[][] = [];
  for (const step of steps) {
    const { instruction } = step;
    const current = copies.at(-1);
    const recurs = String(step.range) === String(first.range) && kindOf(step) === kindOf(first);
    // The compiler may set a value aside, and take it up again under the same range.
    const resumes = (earlier: Step): boolean =>
      'local' in instruction &&
      earlier.instruction.op === 'StLoc' &&
      earlier.instruction.local === instruction.local &&
      String(earlier.range) === String(step.range);
    if (!current || (recurs && !current.some(resumes))) copies.push([step]);
    else current.push(step);
  }
  return copies;
}

/** The last use of a variable moves it, where the others copy it. */
function kindOf({ instruction: { op } }: Step): string {
  return op === 'MoveLoc' ? 'CopyLoc' : op;
}

/** A line ran as often as the busiest of its instructions. lcov's block is the column where a decision begins. */
function countLine(steps: readonly Step[]): void {
  const { file, line } = steps[0] as Step;
  // Jumps that the compiler adds take the range of a neighbour, which need not have run.
  const own = steps.filter(({ instruction }) => instruction.op !== 'Branch');
  const hits = (own.length > 0 ? own : steps).reduce((most, step) => Math.max(most, step.hits), 0);
  addCount(file.lines, line, line, hits);
  const taken = new Map<number, number>();
  for (const { column, outcomes } of steps) {
    for (const outcome of outcomes) {
      const branch = taken.get(column) ?? 0;
      taken.set(column, branch + 1);
      addCount(file.branches, `${line},${column},${branch}`, line, outcome);
    }
  }
}

function countFunction(
  { code }: FunctionDefinition,
  map: FunctionSourceMap,
  hits: Float64Array | undefined,
  placeOf: (range: SourceRange) => Place | undefined,
): void {
  if (!code) return;
  const layout = hitLayout(code);
  const lines = new Map<string, Step[]>();
  code.instructions.forEach((instruction, offset) => {
    const place = placeOf(rangeAt(map, offset) ?? map.nameRange);
    if (!place) return;
    const first = layout.outcomes.get(offset) ?? 0;
    const outcomes = Array.from({ length: outcomeCount(instruction) }, (_, way) => hits?.[first + way] ?? 0);
    const key = `${place.range[0]} ${place.line}`;
    if (!lines.has(key)) lines.set(key, []);
    lines.get(key)?.push({ ...place, instruction, outcomes, hits: hits?.[offset] ?? 0 });
  });
  const [ownFile, ownStart, ownEnd] = map.range;
  for (const steps of lines.values()) {
    const [file, start] = (steps[0] as Step).range;
    const isOwn = file === ownFile && start >= ownStart && start < ownEnd;
    for (const copy of isOwn ? [steps] : copiesOf(steps)) countLine(copy);
  }
}

export function coverageFromHits(modules: readonly MappedModule[], hits: Hits, scope: Scope): Coverage {
  const coverage: Coverage = new Map();
  for (const { compiled, sourceMap, files } of modules) {
    const placeOf = (range: SourceRange): Place | undefined => {
      const source = files[sourceMap.files[range[0]] as string];
      const path = source && scope(source, range[1]);
      if (!source || path === undefined) return undefined;
      const file = fileIn(coverage, path);
      file.text = source.text;
      return { file, range, ...lineAndColumn(source, range[1]) };
    };
    for (const definition of compiled.functions) {
      const { index, code, handle } = definition;
      const map = sourceMap.functions[index] as FunctionSourceMap;
      const counted = hits.get(hitKey(sourceMap, index));
      countFunction(definition, map, counted, placeOf);
      const place = code && placeOf(map.nameRange);
      if (!place) continue;
      const calls = counted?.[hitLayout(code).calls] ?? 0;
      addCount(place.file.functions, `${sourceMap.name}::${handle.name}`, place.line, calls);
    }
  }
  return coverage;
}
