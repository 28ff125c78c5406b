import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as build from '../../server/commands/build.js';
import * as publish from '../../server/commands/publish.js';
import * as testCommand from '../../server/commands/test.js';
import { packagePath } from '../../src/types/package-root.js';
import { manifest, moduleReferences, runCommand, workspace } from './workspace.js';

const MANAGED_COIN = packagePath('fixtures/managed-coin');
const COMMANDS = { build, test: testCommand, publish };

test('build prints only its JSON on standard output', async () => {
  const dir = workspace({
    'lib/Move.toml': manifest('lib'),
    'lib/sources/m.move': 'module lib::m; public fun f() {}',
    'Move.toml': manifest('app', '[dependencies]\nlib = { local = "lib" }'),
    'sources/m.move': 'module app::m; public fun f(unused: u8) { lib::m::f() }',
  });
  const { code, stdout, stderr } = await runCommand(build, dir, '--published-at', 'lib=0xb1,0xb2');
  expect(code).toBe(0);
  expect(Object.keys(JSON.parse(stdout))).toEqual(['modules', 'dependencies', 'digest']);
  expect(moduleReferences(JSON.parse(stdout))).toContain('0xb1::m');
  expect(stderr).toContain('unused variable');
});

test('the legacy managed coin passes its tests, all or some', async () => {
  expect(await runCommand(testCommand, MANAGED_COIN)).toEqual({
    code: 0,
    stderr: '',
    stdout: `Running Move unit tests
[ PASS    ] managed_coin::managed_tests::mint_then_burn
[ PASS    ] managed_coin::managed_tests::minting_nothing_aborts
Test result: OK. Total tests: 2; passed: 2; failed: 0
`,
  });
  expect((await runCommand(testCommand, MANAGED_COIN, 'burn')).stdout).toContain('Total tests: 1; passed: 1');
  expect((await runCommand(testCommand, MANAGED_COIN, '-f', 'typo')).stderr).toContain(
    'no test\'s name contains "typo"',
  );
});

test('a wrong abort_code fails with exit 1', async () => {
  const dir = workspace();
  cpSync(MANAGED_COIN, dir, { recursive: true });
  const path = join(dir, 'tests/managed_tests.move');
  writeFileSync(path, readFileSync(path, 'utf8').replace('abort_code = 1', 'abort_code = 2'));
  const { code, stdout } = await runCommand(testCommand, dir);
  expect(code).toBe(1);
  expect(stdout).toContain('[ FAIL    ] managed_coin::managed_tests::minting_nothing_aborts');
  expect(stdout).toMatch(/Expected test to abort with code 2 .* instead it aborted with code 1/);
});

test.each(Object.entries(COMMANDS))('%s explains itself and its failures', async (name, command) => {
  expect(await runCommand(command, '--help')).toMatchObject({
    code: 0,
    stdout: expect.stringContaining(`Usage: sui-mock-node ${name}`),
  });
  expect(await runCommand(command, '--what')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--what'),
  });
  const broken = workspace({ 'Move.toml': manifest('app'), 'sources/m.move': 'module app::m; fun' });
  expect(await runCommand(command, broken)).toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining('sources/m.move:1:'),
  });
});

test.each([
  ['build', ['a', 'b'], 'Unexpected argument "b"'],
  ['build', ['--published-at', '0x5'], '--published-at takes NAME=ID'],
  ['test', ['--timeout-ms', '0'], '--timeout-ms takes a whole number'],
  ['publish', ['--url', 'testnet'], 'must look like http://'],
  [
    'publish',
    ['--private-key', 'suiprivkey1secret'],
    /^The private key is not a valid key in the suiprivkey1… form\n/,
  ],
] as const)('%s refuses %j', async (name, args, message) => {
  const { code, stderr } = await runCommand(COMMANDS[name], ...args);
  expect(code).toBe(2);
  expect(stderr).toMatch(message);
});
