import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { ProgressLine } from '../../server/commands/progress-line.js';
import * as command from '../../server/commands/test.js';
import {
  CompileError,
  type TestOptions,
  type TestReport,
  testPackage,
  watchTests,
} from '../../src/toolchain/index.js';
import * as threads from '../../src/toolchain/support/threads.js';
import { buildTests, type TestBuild } from '../../src/toolchain/testing/test-build.js';
import { readTestInput, runTests } from '../../src/toolchain/testing/unit-tests.js';
import { packagePath } from '../../src/types/package-root.js';
import { manifest, runCommand, workspace } from './workspace.js';

/** Its tests fail on purpose. */
const SAMPLE = packagePath('test', 'toolchain', 'failing-package');

let build: TestBuild;
beforeAll(async () => {
  build = await buildTests(await readTestInput(SAMPLE));
});

const run = (filter: string | RegExp, options?: TestOptions) =>
  runTests(build, { filter, seed: 1, ...options });
const only = async (name: string, options?: TestOptions) =>
  (await run(new RegExp(`::${name}$`), options)).tests[0];
const framesOf = async (name: string) =>
  (await only(name)).failure!.frames.map((frame) => [
    frame.function,
    frame.file,
    frame.text.trim(),
    frame.constant,
  ]);
const small = (body: string) =>
  workspace({ 'Move.toml': manifest('app'), 'sources/m.move': `module app::m;\n${body}` });

describe('a failure', () => {
  test("gives each frame's file, line and text, and the constant among others of its value", async () => {
    const { output, tests } = await run('failures::overdraws');
    const source = readFileSync(join(SAMPLE, 'sources/vault.move'), 'utf8').split('\n');
    const line = source.findIndex((text) => text.includes('ETooMuch);')) + 1;
    expect(tests[0].failure).toMatchObject({
      abortCode: '3',
      frames: [
        {
          function: 'app::vault::withdraw',
          file: 'sources/vault.move',
          line,
          column: 5,
          text: source[line - 1],
          constant: 'ETooMuch',
        },
        {
          function: 'app::failures::overdraws',
          file: 'tests/failures.move',
          text: '    vault::withdraw(1, 2);',
        },
      ],
    });
    expect(output).toContain(`vault::withdraw(sources/vault.move:${line}) ETooMuch`);
  });

  test('names a code where it was passed in, and names none that was computed', async () => {
    expect(await framesOf('is_refused')).toMatchObject([
      ['app::vault::require', 'sources/vault.move', expect.anything(), undefined],
      [
        'app::vault::refuse',
        'sources/vault.move',
        'public fun refuse() { require(false, ELocked) }',
        'ELocked',
      ],
      ['app::failures::is_refused', 'tests/failures.move', expect.anything(), undefined],
    ]);
    expect((await framesOf('computes_its_code')).map((frame) => frame[3])).toEqual([undefined, undefined]);
  });

  test("gives an #[error]'s text, and the name of a native's code", async () => {
    expect((await run('failures::is_closed')).output).toContain('with EClosed: "The vault is closed"');
    expect((await framesOf('lacks_a_field'))[0]).toEqual([
      'sui::dynamic_field::remove_child_object',
      'dependencies/Sui/sources/dynamic_field.move',
      expect.stringContaining('native fun remove_child_object'),
      'EFieldDoesNotExist',
    ]);
  });

  test.each([
    ['is_unequal', 'assert_eq!(vault::withdraw(5, 2), 4);'],
    ['divides_in_a_macro', 'vault::share!(6, zero);'],
    ['divides_in_a_method', 'pot.split!();'],
  ])('in a macro also gives the line that called it: %s', async (name, call) => {
    const frames = await framesOf(name);
    expect(frames[0][0]).toMatch(/^\w+!$/);
    expect(frames[1]).toEqual([`app::failures::${name}`, 'tests/failures.move', call, undefined]);
  });

  test('cannot steer the terminal', async () => {
    const { output, tests } = await run('prints_an_escape');
    expect(tests[0].printed).toEqual(['[debug] "\x1b[2J<&>"']);
    expect(output).toContain('[debug] "\\u{1b}[2J<&>"');
  });
});

describe('gas', () => {
  test('ends an endless loop, at the most that a transaction may compute', async () => {
    expect(await only('endless')).toMatchObject({ status: 'TIMEOUT', gasUsed: 5_000_000 });
  });

  test('can be expected to run out, in the right module only', async () => {
    const { tests } = await run('gas::runs_out', { gasLimit: 1_000_000 });
    expect(tests.map(({ name, status, gasUsed }) => [name, status, gasUsed])).toEqual([
      ['app::gas::runs_out_elsewhere', 'FAIL', 2000],
      ['app::gas::runs_out_here', 'PASS', 2000],
    ]);
  });

  test('is limited in MIST, at 500 a unit', async () => {
    const needed = Math.ceil((await only('spins')).gasUsed);
    expect((await only('spins', { gasLimit: 500 * needed })).status).toBe('PASS');
    expect((await only('spins', { gasLimit: 500 * needed - 1 })).status).toBe('TIMEOUT');
  });

  test('is reported by function, whatever the test did before the call', async () => {
    const { gas, tests, output } = await run('gas::spins', { gasReport: true });
    expect(gas!.map((each) => [each.function, each.calls])).toEqual([
      ['app::vault::nothing', 2],
      ['app::vault::spin', 2],
    ]);
    // Sui's first tier charges one thousandth of a unit for its one instruction.
    expect(gas![0]).toMatchObject({ min: 0.001, mean: 0.001, max: 0.001 });
    expect(gas![1].min).toBe(gas![1].max);
    expect(tests[0].gasUsed).toBe((await only('spins')).gasUsed);
    expect(tests[0].gasUsed).toBeGreaterThan(2 * gas![1].max);
    expect(output).toMatch(/^app::vault::nothing +2 +0\.001 +0\.001 +0\.001$/m);
  });

  test('does not stand in for the time limit, which no test can expect', async () => {
    const { status, failure } = await only('runs_out_here', { timeoutMs: 1 });
    expect([status, failure!.message]).toEqual([
      'TIMEOUT',
      'Test timed out: it was still running after 1 ms',
    ]);
  });
});

describe('a random test', () => {
  test.each([
    ['below_a_bound', { x: '4242' }],
    ['wide_bound', { x: String(2n ** 200n + 7n), flag: 'true' }],
    ['no_high_byte', { bytes: 'x"c8"' }],
    ['short_rows', { rows: 'vector[vector[0, 0]]' }],
    ['low_address', { owner: '@0x100' }],
    ['keeps_its_failure', { x: '0', y: '1000' }],
  ])('shrinks its failure: %s', async (name, inputs) => {
    for (const seed of [1, 2, 3]) {
      const uniform = name === 'keeps_its_failure' || seed === 3;
      expect((await only(name, { seed, uniform })).failure).toMatchObject({ inputs, seed: String(seed) });
    }
  });

  test('meets edge values, unless it is drawn as on Sui', async () => {
    const statuses = async (options: TestOptions) =>
      (await run('random::never_', options)).tests.map(({ status }) => status);
    expect(await statuses({ runs: 2000 })).toEqual(['FAIL', 'FAIL', 'FAIL']);
    expect(await statuses({ runs: 2000, uniform: true })).toEqual(['PASS', 'PASS', 'PASS']);
  });

  test('says so when only edge values fail it', async () => {
    expect((await run('never_zero')).output).toContain('It passes on evenly drawn inputs');
    expect((await run('below_a_bound')).output).not.toContain('evenly drawn');
  });

  test('runs ten times, on values that the seed alone decides', async () => {
    const { printed, runs } = await only('prints_its_input');
    expect([runs, printed.length]).toEqual([10, 10]);
    const among = (await run('random::', { runs: 12 })).tests.find(({ name }) =>
      name.endsWith('prints_its_input'),
    );
    expect(among!.printed.slice(0, 10)).toEqual(printed);
    expect((await only('prints_its_input', { seed: 2 })).printed).not.toEqual(printed);
  });
});

test('a run that looks long takes another thread, and gives the same report', async () => {
  const options = { gasReport: true, gasLimit: 1e6 };
  const alone = await run('', { ...options, threads: 1 });
  const started = vi.spyOn(threads, 'startThread');
  const realNow = performance.now.bind(performance);
  let leap = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => realNow() + leap);
  onTestFinished(() => [started, clock].forEach((spy) => void spy.mockRestore()));
  const shared = await run('', {
    ...options,
    threads: 2,
    onProgress({ finished, total }) {
      leap = 1000;
      if (finished !== 2) return;
      // This thread waits for the other to take all that is left.
      const { taken } = started.mock.calls[0][1].workerData;
      while (Atomics.load(taken, 0) < total) Atomics.wait(taken, 0, Atomics.load(taken, 0), 10);
    },
  });
  const essence = ({ tests, gas }: TestReport) => [tests.map((each) => ({ ...each, durationMs: 0 })), gas];
  expect(started).toHaveBeenCalledOnce();
  expect(essence(shared)).toEqual(essence(alone));
});

describe('the command', () => {
  test('shows warnings, and says which tests were not run', async () => {
    const { code, stdout, stderr } = await runCommand(command, SAMPLE, 'skipped');
    expect(code).toBe(0);
    expect(stderr).toContain('Test functions with arguments have been deprecated');
    expect(stdout).toContain(
      'warning: app::skipped::takes_a_parameter (tests/skipped.move:3) was not run: a #[test] cannot have parameters',
    );
    expect(stdout).toContain(
      'warning: app::skipped_mode::in_another_mode (tests/skipped.move:9) was not run',
    );
    expect((await runCommand(command, SAMPLE, 'skipped', '--silence-warnings')).stderr).toBe('');
  });

  test('lists tests without running them', async () => {
    const { code, stdout } = await runCommand(command, SAMPLE, '--list', '--regex', 'gas::(end|spin)');
    expect([code, stdout]).toEqual([0, 'app::gas::endless: test\napp::gas::spins: test\n']);
  });

  test('prints JSON and writes JUnit', async () => {
    const file = join(workspace(), 'reports', 'move.xml');
    const args = ['--regex', 'overdraws|escape|takes_a|below_a', '--seed', '7', '--json', '--junit', file];
    const { code, stdout } = await runCommand(command, SAMPLE, ...args);
    expect(code).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      passed: false,
      tests: [{ status: 'FAIL' }, { status: 'PASS' }, { failure: { inputs: { x: '4242' }, seed: '7' } }],
      skipped: [{ name: 'app::skipped::takes_a_parameter' }],
    });
    const xml = readFileSync(file, 'utf8');
    expect(xml).toMatch(/<testsuites tests="4" failures="2" errors="0" skipped="1"/);
    expect(xml).toMatch(
      /<testcase classname="app::failures" name="overdraws" time="[\d.]+"><failure type="FAIL"/,
    );
    expect(xml).toContain('<system-out>[debug] &#34;\\u{1b}[2J&#60;&#38;&#62;&#34;</system-out>');
  });

  test.each([
    [['--seed', '18446744073709551616'], '--seed takes a whole number'],
    [['--runs', '0'], '--runs takes a whole number from 1'],
    [['--gas-limit', '1.5'], '--gas-limit takes a whole number'],
    [['--regex', '-f', '('], 'Invalid regular expression'],
    [['--list', '--watch'], 'cannot be used with --watch'],
  ])('refuses %j', async (args, message) => {
    expect(await runCommand(command, SAMPLE, ...args)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(message),
    });
  });

  test('shows progress on a terminal only, once a run is long, and erases it', () => {
    vi.useFakeTimers();
    vi.stubEnv('TERM', 'xterm');
    onTestFinished(() => void vi.useRealTimers().unstubAllEnvs());
    const written = (isTTY: boolean, elapsedMs: number) => {
      const write = vi.fn();
      const progress = new ProgressLine({ isTTY, write });
      progress.show('Testing 1/2');
      vi.advanceTimersByTime(elapsedMs);
      progress.stop();
      return write.mock.calls.flat();
    };
    expect([written(false, 5000), written(true, 900)]).toEqual([[], []]);
    expect(written(true, 1000)).toEqual(['\r\x1b[2KTesting 1/2 (1 s)', '\r\x1b[2K']);
  });
});

test('watching follows the package and its dependencies, through errors', async () => {
  const library = (body: string) => `module lib::l; public fun two(): u8 { ${body} }`;
  const dir = workspace({
    'app/Move.toml': manifest('app', '[dependencies]\nlib = { local = "../lib" }'),
    'app/sources/m.move': 'module app::m; #[test] fun adds() { assert!(lib::l::two() == 2) }',
    'lib/Move.toml': '[package',
    'lib/sources/l.move': library('1 + 1'),
  });
  const stop = new AbortController();
  let overtakingSave: string | undefined = library('1 + 3');
  const onProgress = () => {
    if (overtakingSave) writeFileSync(join(dir, 'lib/sources/l.move'), overtakingSave);
    overtakingSave = undefined;
  };
  const outcomes = watchTests(join(dir, 'app'), { signal: stop.signal, onProgress });
  const after = async (path: string, text: string) => {
    writeFileSync(join(dir, path), text);
    return (await outcomes.next()).value;
  };
  expect((await outcomes.next()).value.message).toContain('Move.toml');
  // The run that passes is overtaken by a save, and only the next is reported.
  expect(await after('lib/Move.toml', manifest('lib'))).toMatchObject({ passed: false });
  expect(await after('lib/sources/l.move', library('let one = 1; one + one'))).toMatchObject({
    passed: true,
  });
  const error = await after('app/sources/new.move', 'module app::new; public fun f(): u16 { lib::l::two() }');
  expect(error).toBeInstanceOf(CompileError);
  // The compiler was given no body for it.
  expect(error.diagnostics).toContain(library('let one = 1; one + one'));
  stop.abort();
  expect((await outcomes.next()).done).toBe(true);
});

test.each([
  ['public native fun f();', 'app::m declares a native function'],
  [
    `public fun f(x: u8): vector<u8> { vector[${Array(1100).fill('x')}] }`,
    'app::m compiles to bytecode that the verifier refuses',
  ],
])('no test passes in a package that Sui cannot load (%#)', async (declaration, reason) => {
  const { tests } = await testPackage(
    small(`${declaration} #[test] fun a() {} #[test, expected_failure] fun b() {}`),
  );
  expect(tests.map(({ failure }) => failure?.message)).toEqual(
    Array(2).fill(expect.stringContaining(reason)),
  );
});

test('a macro that Sui has made private is explained', async () => {
  const source =
    'use std::macros::num_min; #[test] fun t() { std::macros::num_max!(1u8, 2); std::macros::invented!() }';
  const { message } = await testPackage(small(source)).catch((error) => error);
  expect(message.match(/Sui has made \S+ private/g).sort()).toEqual([
    'Sui has made std::macros::num_max private',
    'Sui has made std::macros::num_min private',
  ]);
});
