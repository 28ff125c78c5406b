// The counts are worked out from the source of test/packages/till and its five tests.
import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import * as coverageCommand from '../../server/commands/coverage.js';
import * as testCommand from '../../server/commands/test.js';
import { buildPackage, testPackage } from '../../server/index.js';
import { readModule } from '../../src/vm/index.js';
import { generateSource } from '../../src/vm/translate/translate.js';
import { newHome } from '../sui/home.js';
import { startTestNode } from '../support/node.js';
import { runCli, spawnNode } from '../support/process.js';
import { manifest, runCommand, workspace } from '../toolchain/workspace.js';
import { CHECKS_FILE, TILL, TILL_FILE, tillCall } from './till.js';

const records = (text: string) => `${text.trim().split(/\s+/).join('\n')}\n`;
const UNIT_TEST_LCOV = `SF:${CHECKS_FILE}\n${records(`
  FNF:0 FNH:0
  BRDA:5,5,0,0 BRDA:5,5,1,2 BRF:2 BRH:1
  DA:4,2 DA:5,2 DA:6,0 DA:8,2 LF:4 LH:3
  end_of_record`)}SF:${TILL_FILE}\n${records(`
  FN:14,till::sum_to FN:23,till::withdraw FN:28,till::share FN:34,till::area
  FN:40,till::worth FN:48,till::pay FN:52,till::peek
  FNDA:1,till::sum_to FNDA:1,till::withdraw FNDA:1,till::share FNDA:1,till::area
  FNDA:1,till::worth FNDA:0,till::pay FNDA:0,till::peek FNF:7 FNH:5
  BRDA:16,5,0,3 BRDA:16,5,1,1 BRDA:24,5,0,0 BRDA:24,5,1,1
  BRDA:41,16,0,0 BRDA:41,16,1,1 BRDA:42,18,0,1 BRDA:42,18,1,0 BRF:8 BRH:5
  DA:15,1 DA:16,4 DA:17,3 DA:18,3 DA:20,1 DA:24,1 DA:25,0 DA:29,1 DA:30,0 DA:31,0
  DA:35,1 DA:36,1 DA:37,1 DA:41,1 DA:42,1 DA:43,1 DA:44,0 DA:49,0 DA:53,0 DA:54,0 DA:55,0 LF:21 LH:13
  end_of_record`)}`;

async function countingNode(options = {}) {
  const node = await startTestNode({ coverage: true, publish: TILL, ...options });
  onTestFinished(() => node.close());
  return { node, till: node.packages.till };
}

describe('of unit tests', () => {
  test('counts a loop, a macro, an abort and an arithmetic error exactly, and no test code', async () => {
    const { coverage, output } = await testPackage(TILL, { coverage: true });
    expect(coverage?.lcov).toBe(UNIT_TEST_LCOV);
    expect(coverage?.summary).toMatchObject({
      lines: { covered: 16, total: 25 },
      branches: { covered: 6, total: 10 },
      functions: { covered: 5, total: 7 },
    });
    expect(output).toMatch(
      /^sources\/till.move +13\/21 61.9% +5\/8 62.5% +5\/7 71.4% +25, 30-31, 44, 49, 53-55$/m,
    );
    expect((await testPackage(TILL)).coverage).toBeUndefined();
  });

  test('counts each random run, a macro that only tests use, and nothing while it shrinks', async () => {
    const dir = workspace({
      'Move.toml': manifest('dice'),
      'sources/m.move': `module dice::m;
        public fun small(x: u64) { assert!(x < 4242) }
        public fun any(_: u8) {}
        public macro fun twice($x: u64): u64 {
          $x * 2
        }
        #[random_test] fun shrinks(x: u64) { small(x | 8192) }
        #[random_test] fun runs(x: u8) { any(x); twice!(x as u64); }`,
    });
    const { coverage } = await testPackage(dir, { coverage: true, runs: 7 });
    expect(coverage?.lcov.match(/^DA:.*/gm)).toEqual(['DA:2,1', 'DA:3,7', 'DA:5,7']);
  });
});

describe('of a node', () => {
  test('gives the same counts for the same calls, across reverts, and the two add up', async () => {
    const dir = workspace();
    const [unit, chain, sum, page] = ['unit.info', 'chain.info', 'sum.info', 'sum.html'].map((name) =>
      join(dir, name),
    );
    const { node, till } = await countingNode({ lcov: chain });
    expect((await node.coverage()).summary.lines).toEqual({ covered: 0, total: 25 });
    const start = await node.snapshot();
    // The SDK simulates each before it sends it.
    const { digest } = await node.execute(tillCall(till, 'sum_to', 3));
    await node.traceTransaction(digest);
    await node.revert(start);
    await node.runAs('0xb0b', tillCall(till, 'area', 2, 3));
    await node.reset();
    await node.execute(tillCall((await node.publish(TILL)).packageId, 'worth', 1));
    await expect(node.execute(tillCall(till, 'withdraw', 101))).rejects.toThrow('MoveAbort');
    await node.attempt(tillCall(till, 'share', 1, 0));
    expect((await node.call('mock_coverage')).lcov).toBe(UNIT_TEST_LCOV);
    expect(await (await fetch(`${node.url}/coverage/lcov.info`)).text()).toBe(UNIT_TEST_LCOV);
    await node.close();

    expect((await runCommand(testCommand, TILL, '--lcov', unit)).code).toBe(0);
    const { stdout } = await runCommand(coverageCommand, unit, chain, '--lcov', sum, '--coverage-html', page);
    expect(stdout).toMatch(/^All files +16\/25 64.0% +6\/10 60.0% +5\/7 71.4%$/m);
    const doubled = UNIT_TEST_LCOV.replace(
      /(?<=^(?:BR)?DA:.*,)\d+$|(?<=^FNDA:)\d+/gm,
      (hits) => `${2 * Number(hits)}`,
    );
    expect(readFileSync(sum, 'utf8')).toBe(doubled);
    const html = readFileSync(page, 'utf8');
    expect(html).toContain('<tr class="ran"><td>16<td>8×<td>2/2<td>    while (i &#60; n) {');
    expect(html).toContain(
      '<tr class="missed"><td>49<td>0×<td><td>    withdraw(amount) // &#60;b&#62;not bold',
    );
  });

  test('counts each execution of one program, and charges the same gas', async () => {
    const [{ node, till }, plain] = [await countingNode(), await countingNode({ coverage: false })];
    const run = async (on: typeof node) =>
      (await on.execute(tillCall(till, 'sum_to', 20_000))).effects?.gasUsed;
    expect(await run(node)).toEqual(await run(plain.node));
    await run(node);
    expect((await node.coverage()).lcov).toContain('DA:17,40000\n');
    await expect(plain.node.coverage()).rejects.toThrow('--coverage');
    expect((await fetch(`${plain.node.url}/coverage`)).status).toBe(404);
    const fromPage = await fetch(`${node.url}/coverage`, { headers: { origin: 'https://example.com' } });
    expect(fromPage.status).toBe(403);
  });

  test('keeps its file for a harness that kills it, and under `exec --start`', async () => {
    const cwd = workspace();
    const read = (name: string) => readFileSync(join(cwd, name), 'utf8');
    const node = await spawnNode(['--publish', TILL], {
      cwd,
      env: { SUI_MOCK_NODE_LCOV: 'out/killed.info' },
    });
    await node.execute(tillCall(node.ready.packages.till, 'sum_to', 5));
    await expect.poll(() => read('out/killed.info'), { timeout: 60_000 }).toContain('DA:17,5\n');

    const call = `sui client ptb --move-call ${node.ready.packages.till}::till::sum_to 6`;
    const flags = ['--start', '--port', '0', '--publish', TILL, '--lcov', 'exec.info'];
    expect(await runCli(['exec', ...flags, '--', 'sh', '-c', call], { cwd })).toMatchObject({ code: 0 });
    expect(read('exec.info')).toContain('DA:17,6\n');
  });

  test('refuses to start with a file that it cannot write', async () => {
    await expect(startTestNode({ lcov: workspace() })).rejects.toThrow(
      'The coverage report cannot be written',
    );
  });
});

test('code has counters only when it is counted, and they are numbers', async () => {
  const { modules } = await buildPackage(TILL);
  const functions = modules.flatMap((module) => readModule(Buffer.from(module, 'base64')).functions);
  expect(functions).toHaveLength(7);
  for (const { handle, code } of functions) {
    const counters =
      /const hits=session.counter.hitsOf\(self\);hits\[\d+\]\+\+;\n|hits\[\d+(\+\(s0\?0:1\)|\+s0\[0\])?\]\+\+;/g;
    const counted = generateSource(handle, code!, true).text;
    expect(counted).toMatch(counters);
    expect(counted.replace(counters, '')).toBe(generateSource(handle, code!).text);
  }
});

test('a file that is not whole lcov is refused by name', async () => {
  const dir = workspace({ 'cut.info': 'SF:/a.move\nDA:1,1\n', 'other.info': '{"lcov": ""}' });
  const refusal = async (name: string) => (await runCommand(coverageCommand, join(dir, name))).stderr;
  expect(await refusal('cut.info')).toMatch(/cut.info cannot be read as lcov: it is cut short/);
  expect(await refusal('other.info')).toMatch(/other.info cannot be read as lcov: line 1 /);
});

// The layouts and file names are those of Sui's move-coverage and move-cli crates.
test('`sui move coverage` reports on `sui move test --coverage`', async () => {
  const { sui, ok, cwd } = newHome({ CLICOLOR_FORCE: '1' });
  cpSync(TILL, cwd, { recursive: true });
  const read = (name: string) =>
    readFileSync(join(cwd, name), 'utf8').replace(/^SF:.*(?=.sources)/gm, `SF:${TILL}`);
  const coverage = (...args: string[]) => ok('move', 'coverage', ...args);
  expect((await sui('move', 'coverage', 'summary')).stdout).toContain('Run `sui move test --coverage` first');
  await ok('move', 'test', '--coverage');

  const [summary, source, bytecode] = await Promise.all([
    coverage('summary', '--summarize-functions'),
    coverage('source', '--module', 'till'),
    coverage('bytecode', '--module', 'till'),
    coverage('lcov'),
    coverage('lcov', '--differential-test', 'sums'),
  ]);
  expect(summary).toContain(
    `Module ${'0'.repeat(64)}::checks\n>>> No source code to compute coverage of in module\n`,
  );
  // It loads its argument, calls and returns.
  expect(summary).toContain('\tfun pay\n\t\ttotal: 3\n\t\tcovered: 0\n\t\t% coverage: 0.00\n');
  expect(summary).toMatch(/\tfun sum_to\n.*\n.*\n\t\t% coverage: 100.00\n/);
  expect(summary).toMatch(/^\| % Move Coverage: \d\d\.\d\d {2}\|$/m);
  expect(summary).not.toMatch(/helper|till_tests/);
  expect(source).toContain('\x1b[1;31m100 - amount\x1b[0m');
  expect(bytecode).toMatch(/^\[4\]\t\d+: Lt$/m);
  expect(read('lcov.info')).toBe(UNIT_TEST_LCOV);
  expect(read('sums.diff.lcov.info').match(/^DA:.*/gm)).toEqual([
    'DA:15,1',
    'DA:16,4',
    'DA:17,3',
    'DA:18,3',
    'DA:20,1',
  ]);
});
