import { expect, onTestFinished, test, vi } from 'vitest';
import { CompileError, type TestOptions, testPackage } from '../../src/toolchain/index.js';
import { packagePath } from '../../src/types/package-root.js';
import { manifest, workspace } from './workspace.js';

function run(body: string, options?: TestOptions) {
  return testPackage(
    workspace({ 'Move.toml': manifest('app'), 'sources/m.move': `module app::m;\n${body}` }),
    options,
  );
}

const statuses = ({ tests }: Awaited<ReturnType<typeof run>>) =>
  Object.fromEntries(tests.map(({ name, status }) => [name.split('::')[2], status]));

test.each(['regulated-coin', 'nft'])('the tests of the %s example pass', async (name) => {
  const { output } = await testPackage(packagePath('fixtures', name));
  expect(output).toContain('Test result: OK. Total tests: 2; passed: 2; failed: 0');
});

test('expected failures are held to their abort code', async () => {
  const report = await run(`
    #[test_only] fun fail() { abort 7 }
    #[test] fun passes() {}
    #[test] fun aborts() { fail() }
    #[test, expected_failure] fun any_code() { fail() }
    #[test, expected_failure] fun no_abort() {}
    #[test, expected_failure(abort_code = 7, location = Self)] fun right_code() { fail() }
    #[test, expected_failure(abort_code = 8, location = Self)] fun wrong_code() { fail() }`);
  expect(statuses(report)).toEqual({
    passes: 'PASS',
    aborts: 'FAIL',
    any_code: 'PASS',
    no_abort: 'FAIL',
    right_code: 'PASS',
    wrong_code: 'FAIL',
  });
  expect(report.passed).toBe(false);
  expect(report.output).toContain('Test result: FAILED. Total tests: 6; passed: 3; failed: 3');
});

test('a filter leaves the other tests unrun, however they are written, and keeps line numbers', async () => {
  const body = `
    #[test] /* #[test] fun chosen_comment() {} */
    #[expected_failure(
      abort_code = 1, location = Self)]
    public fun first() { abort 2 }
    #[allow(unused_variable), random_test] fun second(x: u64) { abort 2 }
    #[test] fun chosen() { assert!(b"#[test] fun x".length() == 13); abort 3 }`;
  const report = await run(body, { filter: 'm::chosen' });
  expect(statuses(report)).toEqual({ chosen: 'FAIL' });
  expect(report.output).toMatch(/m\.move:8:[\s\S]*aborted with code 3/);
});

test('debug output comes before the result of its test', async () => {
  const { output } = await run(`
    #[test] fun a() { std::debug::print(&1u8); std::debug::print(&b"hé".to_string()) }
    #[test] fun b() {}
    #[test] fun c() { std::debug::print(&b"[ FAIL    ] x".to_string()) }`);
  expect(output.split('\n')).toEqual([
    'Running Move unit tests',
    '[debug] 1',
    '[debug] "hé"',
    '[ PASS    ] app::m::a',
    '[ PASS    ] app::m::b',
    '[debug] "[ FAIL    ] x"',
    '[ PASS    ] app::m::c',
    'Test result: OK. Total tests: 3; passed: 3; failed: 0',
    '',
  ]);
});

test('an endless test times out, and the others still run', async () => {
  const report = await run('#[test] fun z() {} #[test] fun endless() { loop {} } #[test] fun a() {}', {
    timeoutMs: 3000,
  });
  expect(statuses(report)).toEqual({ a: 'PASS', endless: 'TIMEOUT', z: 'PASS' });
  expect(report.passed).toBe(false);
});

test('time without a processor does not count towards the timeout', async () => {
  const starved = vi.spyOn(process, 'cpuUsage').mockReturnValue({ user: 0, system: 0 });
  onTestFinished(() => starved.mockRestore());
  const report = await run('#[test] fun long() { 50_000u64.do!(|_| ()) }', { timeoutMs: 1 });
  expect(statuses(report)).toEqual({ long: 'PASS' });
});

test('one test does not see the objects of another', async () => {
  const body = (name: string) => `
    #[test] fun ${name}() {
      let mut scenario = sui::test_scenario::begin(@0xA);
      assert!(!sui::test_scenario::has_most_recent_shared<Thing>());
      let mut id = object::new(scenario.ctx());
      sui::dynamic_field::add(&mut id, 1u8, 2u8);
      transfer::share_object(Thing { id });
      scenario.next_tx(@0xA);
      assert!(sui::test_scenario::has_most_recent_shared<Thing>());
      scenario.end();
    }`;
  const report = await run(`public struct Thing has key { id: UID } ${body('a')} ${body('b')}`);
  expect(statuses(report)).toEqual({ a: 'PASS', b: 'PASS' });
});

test('epochs, time and the helpers of test_utils work', async () => {
  const report = await run(`
    #[test] fun later() {
      let mut scenario = sui::test_scenario::begin(@0xA);
      scenario.next_epoch(@0xB);
      scenario.later_epoch(500, @0xC);
      std::unit_test::assert_eq!(scenario.ctx().epoch(), 2);
      std::unit_test::assert_eq!(scenario.ctx().epoch_timestamp_ms(), 500);
      std::unit_test::assert_eq!(scenario.ctx().sender(), @0xC);
      sui::test_utils::destroy(scenario);
    }`);
  expect(statuses(report)).toEqual({ later: 'PASS' });
});

test('a test that does not compile is a compile error, even if it quotes the runner', async () => {
  await expect(run('#[test] fun t() { b"Running Move unit tests" + 1 }')).rejects.toThrow(CompileError);
});
