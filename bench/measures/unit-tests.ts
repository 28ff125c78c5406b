import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { TestReport } from '../../src/toolchain/index.js';
import { readTestInput } from '../../src/toolchain/testing/unit-tests.js';
import { packagePath } from '../../src/types/package-root.js';
import { runOnSuiVm } from '../../test/oracle/sui-vm.js';
import { comparisonRow, type Row } from '../support/report.js';
import { interleave, median, millisecondsOf, range } from '../support/rounds.js';
import { scratchDirectory } from '../support/servers.js';

const SUITE_SIZES = [5, 200];
const ROUNDS = 3;
const SAVES = 7;

function copyOf(...path: string[]): string {
  const dir = scratchDirectory();
  cpSync(packagePath(...path), dir, { recursive: true });
  return dir;
}

function command(
  dir: string,
  cache: string,
  ...flags: string[]
): [string, string[], { env: NodeJS.ProcessEnv }] {
  const env = { PATH: process.env.PATH, SUI_MOCK_NODE_CACHE_DIR: cache };
  return [process.execPath, [packagePath('dist', 'cli.js'), 'test', dir, '--json', ...flags], { env }];
}

function passing(json: string): TestReport {
  const report = JSON.parse(json) as TestReport;
  assert(report.passed && report.tests.length > 0, report.output);
  return report;
}

function runCommand(dir: string, cache: string, ...flags: string[]): TestReport {
  return passing(execFileSync(...command(dir, cache, ...flags)).toString());
}

const totalMs = (tests: { durationMs: number }[]): number =>
  tests.reduce((sum, { durationMs }) => sum + durationMs, 0);

/** Each of our rounds is a new process on one thread, so it pays for decoding and translating the code. */
export async function scenarios(): Promise<Row[]> {
  const [dir, cache] = [copyOf('bench', 'scenario-suite'), scratchDirectory()];
  mkdirSync(join(dir, 'tests'));
  const rows: Row[] = [];
  for (const size of SUITE_SIZES) {
    const tests = range(size).map(
      (index) => `#[test] fun trade_${index}() { market::market::trade(${index + 1}) }`,
    );
    writeFileSync(join(dir, 'tests', 'trades.move'), `module market::trades;\n${tests.join('\n')}`);
    const { ours, theirs } = await interleave(
      { warmUp: 0, rounds: ROUNDS },
      {
        ours: async () => totalMs(runCommand(dir, cache, '--threads', '1').tests),
        async theirs() {
          const results = await runOnSuiVm(await readTestInput(dir));
          assert.equal(results.filter(({ status }) => status === 'PASS').length, size);
          return totalMs(results);
        },
      },
    );
    const measure = `${size} \`test_scenario\` tests, compiling left out`;
    rows.push(
      comparisonRow({
        measure,
        unit: 'ms',
        ours,
        yardstick: "Sui's VM as WebAssembly",
        theirs,
        target: { atMost: 0.2 },
      }),
    );
  }
  return rows;
}

/** Makes the package's tests differ from any that were compiled before. */
function editor(dir: string): () => void {
  const path = join(dir, 'tests', 'nft_tests.move');
  const original = readFileSync(path, 'utf8');
  let count = 0;
  return () => writeFileSync(path, `${original}\n#[test] fun added_${count++}() {}\n`);
}

async function savesMs(dir: string, edit: () => void): Promise<number[]> {
  const child = spawn(...command(dir, scratchDirectory(), '--watch'));
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  const nextReport = async (): Promise<TestReport> => passing((await lines.next()).value);
  try {
    await nextReport();
    const times: number[] = [];
    for (const _ of range(SAVES)) {
      edit();
      times.push(await millisecondsOf(nextReport));
    }
    return times;
  } finally {
    child.kill('SIGKILL');
  }
}

export async function testCommand(): Promise<Row[]> {
  const dir = copyOf('fixtures', 'nft');
  const edit = editor(dir);
  const times = { cold: [] as number[], unchanged: [] as number[], edited: [] as number[] };
  for (const _ of range(ROUNDS)) {
    const cache = scratchDirectory();
    const timed = (): Promise<number> => millisecondsOf(async () => runCommand(dir, cache));
    times.cold.push(await timed());
    times.unchanged.push(await timed());
    edit();
    times.edited.push(await timed());
  }
  const [firstSave, ...laterSaves] = await savesMs(dir, edit);
  const row = (measure: string, ours: number, atMost?: number): Row =>
    comparisonRow({
      measure,
      unit: 'ms',
      ours,
      yardstick: 'with an empty cache',
      theirs: median(times.cold),
      target: atMost ? { atMost } : undefined,
    });
  return [
    row('`test` of an unchanged small package', median(times.unchanged), 1 / 5),
    row('`test` of it after an edit', median(times.edited)),
    row('Save to result under `--watch`, the first', firstSave as number, 1 / 3),
    row('Save to result under `--watch`, later ones', median(laterSaves), 1 / 3),
  ];
}
