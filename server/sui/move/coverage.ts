import { join } from 'node:path';
import { type Coverage, MEASURES } from '../../../src/coverage/coverage.js';
import { type Hits, hitKey } from '../../../src/coverage/hits.js';
import { disassemble } from '../../../src/queries/disassembly.js';
import { printableText } from '../../../src/types/printable.js';
import { type FunctionSourceMap, rangeAt } from '../../../src/types/source-map.js';
import { writeCoverage } from '../../coverage/files.js';
import { flag, optional, required } from '../command-line/arguments.js';
import { command, group } from '../command-line/command.js';
import { text } from '../command-line/values.js';
import { note, print } from '../output.js';
import { type RecordedModule, RecordedRun } from './coverage-recording.js';
import { type MoveOptions, packageRoot } from './options.js';

type Options = Partial<MoveOptions> & { test: boolean };

interface Share {
  covered: number;
  total: number;
}

const RULE = '+-------------------------+';
const GREEN = '\x1b[32m';
const BOLD_RED = '\x1b[1;31m';
const RESET = '\x1b[0m';
const MODULE = { module: required(text, { help: 'The name of the module' }) };

/** Sui's figures are of instructions, and name a module by its address with no `0x`. */
function instructionShares(
  { sourceMap, functions }: RecordedModule,
  hits: Hits,
): (Share & { name: string })[] {
  const shares = functions.map(({ index, handle, code }) => {
    const total = code?.instructions.length ?? 0;
    const counts = hits.get(hitKey(sourceMap, index))?.subarray(0, total) ?? new Float64Array();
    return { name: handle.name, total, covered: counts.filter((count) => count > 0).length };
  });
  return shares.sort((left, right) => (left.name < right.name ? -1 : 1));
}

function sumOf(shares: Share[]): Share {
  return {
    covered: shares.reduce((sum, { covered }) => sum + covered, 0),
    total: shares.reduce((sum, { total }) => sum + total, 0),
  };
}

const percent = ({ covered, total }: Share): string => ((covered / total) * 100).toFixed(2);

const summary = command({
  about: 'Print the share of instructions that ran, for each module',
  arguments: {
    summarizeFunctions: flag({ help: 'Also for each function' }),
    csv: flag({ help: 'Print CSV' }),
  },
  run({ summarizeFunctions, csv }, options: Options) {
    const run = new RecordedRun(packageRoot(options.path));
    const hits = run.hits();
    const modules = run.modules(options.test).map((module) => ({
      label: `${module.sourceMap.address.slice(2)}::${module.sourceMap.name}`,
      shares: instructionShares(module, hits),
    }));
    if (csv) {
      // Sui's last column holds the total, despite its name.
      print('ModuleName,FunctionName,Covered,Uncovered');
      for (const { label, shares } of modules)
        for (const { name, covered, total } of shares) print([label, name, covered, total].join());
      return;
    }
    print([RULE, '| Move Coverage Summary   |', RULE].join('\n'));
    for (const { label, shares } of modules) {
      print(`Module ${label}`);
      for (const share of summarizeFunctions ? shares : [])
        print(
          `\tfun ${share.name}\n\t\ttotal: ${share.total}\n\t\tcovered: ${share.covered}\n\t\t% coverage: ${percent(share)}`,
        );
      const sum = sumOf(shares);
      print(
        sum.total === 0
          ? '>>> No source code to compute coverage of in module'
          : `>>> % Module coverage: ${percent(sum)}`,
      );
    }
    print(
      [RULE, `| % Move Coverage: ${percent(sumOf(modules.flatMap(({ shares }) => shares)))}  |`, RULE].join(
        '\n',
      ),
    );
  },
});

/** For each character of the module's file, whether it belongs to code that did not run. */
function missedText({ file, sourceMap, functions }: RecordedModule, hits: Hits): Uint8Array {
  const steps = functions.flatMap(({ index, code }) => {
    const map = sourceMap.functions[index] as FunctionSourceMap;
    const counts = hits.get(hitKey(sourceMap, index));
    if (!counts)
      return [
        { range: map.nameRange, ran: false },
        { range: map.range, ran: false },
      ];
    return (code?.instructions ?? []).map((_, offset) => ({
      range: rangeAt(map, offset) ?? map.nameRange,
      ran: Boolean(counts[offset]),
    }));
  });
  const missed = new Uint8Array(file.text.length);
  const width = ([, start, end]: readonly [number, number, number]): number => end - start;
  // The narrowest expression decides, and among equals one that ran.
  steps.sort((left, right) => width(right.range) - width(left.range) || Number(left.ran) - Number(right.ran));
  for (const { range, ran } of steps) if (range[0] === 0) missed.fill(Number(!ran), range[1], range[2]);
  return missed;
}

function isColoured(): boolean {
  const { CLICOLOR_FORCE = '0', NO_COLOR } = process.env;
  return CLICOLOR_FORCE !== '0' || (Boolean(process.stdout.isTTY) && !NO_COLOR);
}

const source = command({
  about: "Print a module's source, with what did not run in red",
  arguments: MODULE,
  run({ module: name }, options: Options) {
    const run = new RecordedRun(packageRoot(options.path));
    const module = run.module(name, options.test);
    const { text: whole } = module.file;
    if (!isColoured()) {
      note(
        'This report is in its colours. Set CLICOLOR_FORCE=1 to keep them where the output is no terminal.',
      );
      return print(printableText(whole).trimEnd());
    }
    const missed = missedText(module, run.hits());
    let painted = '';
    for (let start = 0; start < whole.length; ) {
      const change = missed.indexOf(Number(!missed[start]), start);
      const end = change < 0 ? whole.length : change;
      const colour = missed[start] ? BOLD_RED : GREEN;
      painted += printableText(whole.slice(start, end)).replace(/[^\r\n]+/g, (line) => colour + line + RESET);
      start = end;
    }
    print(painted.trimEnd());
  },
});

const bytecode = command({
  about: "Print a module's bytecode, with how often each instruction ran",
  arguments: MODULE,
  run({ module: name }, options: Options) {
    const run = new RecordedRun(packageRoot(options.path));
    const { compiled, sourceMap, functions } = run.module(name, options.test);
    const hits = run.hits();
    const countOf = (index: number, offset: number): string => {
      const count = hits.get(hitKey(sourceMap, index))?.[offset];
      return count ? `[${count}]` : '';
    };
    print(disassemble({ ...compiled, functions }, countOf).trimEnd());
  },
});

/** What only `own` ran keeps its count, what `others` ran too counts as 0, and the rest is left out. */
function keepDifference(own: Coverage, others: Coverage): Coverage {
  for (const [path, file] of own) {
    for (const measure of MEASURES) {
      for (const [key, count] of file[measure]) {
        if (count.hits === 0) file[measure].delete(key);
        else if (others.get(path)?.[measure].get(key)?.hits) count.hits = 0;
      }
    }
    if (MEASURES.every((measure) => file[measure].size === 0)) own.delete(path);
  }
  return own;
}

const lcov = command({
  about: 'Write lcov.info into the package',
  arguments: {
    differentialTest: optional(text, { help: 'Count as covered only what this test runs and no other does' }),
    onlyTest: optional(text, { conflicts: ['differentialTest'], help: 'Count only this test' }),
  },
  run({ differentialTest, onlyTest }, options: Options) {
    const run = new RecordedRun(packageRoot(options.path));
    const given = onlyTest ?? differentialTest;
    const test = given === undefined ? undefined : run.testNamed(given);
    const coverage = run.coverage((name) => test === undefined || name === test);
    if (differentialTest !== undefined)
      keepDifference(
        coverage,
        run.coverage((name) => name !== test),
      );
    const name = [given?.replaceAll('::', '__'), differentialTest && 'diff', 'lcov.info']
      .filter(Boolean)
      .join('.');
    writeCoverage(coverage, { lcov: join(run.dir, name) });
  },
});

export const coverage = group({
  about: 'Report on the last run of `sui move test --coverage`',
  arguments: { test: flag({ global: true, help: 'Include test code in summary, source and bytecode' }) },
  subcommands: { summary, source, bytecode, lcov },
});
