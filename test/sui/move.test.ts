// Texts and files are those of Sui's sui-move crate and of the snapshots of its shell tests.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { writeFiles, writePackage } from '../support/move.js';
import { useNode } from '../support/node.js';
import { newHome } from './home.js';

const BUILDING = 'INCLUDING DEPENDENCY MoveStdlib\nINCLUDING DEPENDENCY Sui\n';
const id = (digits: string) => `0x${digits.padStart(64, '0')}`;
const LIBRARY = { name: 'lib', sources: { one: 'module lib::one; public fun one(): u64 { 1 }' } };
const APP = {
  name: 'app',
  sources: { two: 'module app::two; public fun two(): u64 { lib::one::one() + 1 }' },
  dependencies: [LIBRARY],
};
const fails = (text: string) => ({ code: 1, stdout: expect.stringContaining(text) });

const node = useNode();

/** A home whose active environment is `localnet`, on the test's node. */
function localHome(variables = {}) {
  const home = newHome(variables);
  writeFiles(home.config, {
    'client.yaml': `keystore:\n  File: ${home.config}/sui.keystore\nenvs:\n  - alias: localnet\n    rpc: ${node.url}\nactive_env: localnet\n`,
  });
  return home;
}

it('new makes a package that builds and disassembles, and overwrites nothing', async () => {
  const { sui, ok, cwd, config } = newHome();
  writeFiles(cwd, { 'Example/.gitignore': 'ignore1\nbuild/*\nignore2' });
  expect(await ok('move', 'new', 'Example')).toBe('');
  expect(readdirSync(join(cwd, 'Example'), { recursive: true }).sort()).toEqual([
    '.gitignore',
    'Move.toml',
    'sources',
    'sources/example.move',
    'tests',
    'tests/example_tests.move',
  ]);
  expect(readFileSync(join(cwd, 'Example/.gitignore'), 'utf8')).toBe(
    'ignore1\nbuild/*\nignore2\ntraces/*\n.trace\n.coverage*\nPub.*.toml\n',
  );

  writeFiles(cwd, {
    'Example/sources/example.move': 'module example::example;\npublic fun foo(_ctx: &mut TxContext) {}',
  });
  expect(await sui('move', 'new', 'Example')).toMatchObject(fails('already exists'));
  expect(await sui('move', 'new', 'my-package')).toMatchObject(fails('Invalid package name'));
  expect(await sui('move', '-p', 'Example/sources', 'build')).toEqual({
    code: 0,
    stdout: '',
    stderr: `${BUILDING}BUILDING example\n`,
  });
  expect(await ok('move', 'disassemble', 'Example/build/example/bytecode_modules/example.mv')).toMatch(
    new RegExp(
      `^// Move bytecode v\\d\nmodule 0.example {\nuse ${id('2').slice(2)}::tx_context;\n+public foo\\(\\S+: &mut TxContext\\) {\nB0:\n\t0: Ret\n}`,
    ),
  );
  expect(existsSync(config)).toBe(false);
});

describe('build', () => {
  it('refuses to dump unpublished dependencies unless they are included', async () => {
    const { sui, ok, cwd } = newHome();
    writePackage(cwd, APP);
    const dump = ['move', 'build', '--dump-bytecode-as-base64', '--path', 'app'];
    expect(await sui(...dump)).toMatchObject(fails('Unpublished dependencies: lib'));
    const built = JSON.parse(await ok(...dump, '--with-unpublished-dependencies'));
    expect(Object.keys(built)).toEqual(['modules', 'dependencies', 'digest']);
    expect(built.modules).toHaveLength(2);
    const { effects } = await node.execute((transaction) => {
      transaction.transferObjects([transaction.publish(built)], node.accounts[0].address);
    });
    expect(effects?.status.status).toBe('success');
  });

  it('writes the modules of the package and its dependencies under --install-dir, and drops stale ones', async () => {
    const { ok, cwd } = newHome();
    writePackage(cwd, APP);
    const folder = writeFiles(join(cwd, 'out/build/app/bytecode_modules'), { 'gone.mv': '' });
    await ok('move', 'build', '-p', 'app', '--install-dir', join(cwd, 'out'));
    expect(readdirSync(folder, { recursive: true }).sort()).toEqual([
      'dependencies',
      'dependencies/lib',
      'dependencies/lib/one.mv',
      'two.mv',
    ]);
    expect(readdirSync(join(cwd, 'app')).sort()).toEqual(['Move.toml', 'sources']);
  });

  it('links where Published.toml or a pubfile says, and asks the node unless told not to shake the tree', async () => {
    const { ok, sui, cwd } = localHome();
    writePackage(cwd, APP);
    const record = (at: string) => `published-at = "${id(at)}"\noriginal-id = "${id('cafe')}"\nversion = 2\n`;
    writeFiles(cwd, {
      'lib/Published.toml': `[published.testnet]\nchain-id = "4c78adac"\n${record('aa')}`,
      'Pub.toml': `build-env = "testnet"\nchain-id = "${await node.client.getChainIdentifier()}"\n[[published]]\nsource = { local = "${join(cwd, 'lib')}" }\n${record('bb')}`,
    });
    const dependencies = async (...flags: string[]) =>
      JSON.parse(await ok('move', 'build', '--dump', '-p', 'app', ...flags)).dependencies.sort();
    expect(await dependencies('-e', 'testnet', '--no-tree-shaking')).toEqual([id('1'), id('2'), id('aa')]);
    expect(await dependencies('--pubfile-path', 'Pub.toml', '--no-tree-shaking')).toEqual([
      id('1'),
      id('2'),
      id('bb'),
    ]);
    expect(await sui('move', 'build', '--dump', '-p', 'app', '-e', 'testnet')).toMatchObject(
      fails('Failed to fetch package lib'),
    );
  });

  it('prints diagnostics on stderr and its verdict on stdout', async () => {
    const { sui, cwd } = newHome();
    writePackage(cwd, {
      name: 'noisy',
      sources: { m: 'module noisy::m; public fun f(unused: u64) { while (true) {} }' },
    });
    const build = (...flags: string[]) => sui('move', 'build', '-p', 'noisy', ...flags);
    expect(await build('--silence-warnings')).toEqual({
      code: 0,
      stdout: '',
      stderr: `${BUILDING}BUILDING noisy\n`,
    });
    expect(await build('--lint')).toEqual({
      code: 0,
      stdout: '',
      stderr: expect.stringMatching(/warning\[Lint W\d+\]: unnecessary 'while \(true\)'/),
    });
    expect(await build('--warnings-are-errors')).toEqual({
      code: 1,
      stdout: 'Failed to build Move modules: Compilation error.\n',
      stderr: expect.stringMatching(/error\[E\d+\]: unused variable/),
    });
  });
});

describe('the environment of a build', () => {
  const manifest = (rest: string) => ({
    'lib/Move.toml': `[package]\nname = "lib"\nedition = "2024"\n${rest}`,
  });

  it('must be in the manifest, unless the package is older than environments or `exec --start` chose it', async () => {
    const { sui, ok, cwd } = localHome();
    const dir = writePackage(cwd, LIBRARY);
    expect(await sui('move', 'build', '-p', dir)).toMatchObject(
      fails('Could not determine the correct dependencies to use for `localnet`'),
    );
    expect(await sui('move', 'build', '-p', dir, '-e', 'devnet')).toMatchObject(
      fails('Environment `devnet` is not present in Move.toml'),
    );
    await localHome({ SUI_MOCK_NODE_URL: node.url }).ok('move', 'build', '-p', dir);

    writeFiles(cwd, manifest(`[environments]\nmine = "${await node.client.getChainIdentifier()}"\n`));
    expect((await sui('move', 'build', '-p', dir)).stderr).toContain(
      'does not define an `localnet` environment; building for `mine` instead',
    );
    writeFiles(cwd, manifest('[addresses]\nlib = "0x0"\n'));
    await ok('move', 'build', '-p', dir);
  });

  it('is not read from a manifest with [addresses], as Sui does not read it', async () => {
    const { sui, ok, cwd } = localHome();
    writePackage(cwd, LIBRARY);
    writeFiles(
      cwd,
      manifest(
        `[addresses]\nlib = "0x0"\n[environments]\nlocalnet = "${await node.client.getChainIdentifier()}"\n`,
      ),
    );
    const refusal = fails('Environment `localnet` is not present in Move.toml');
    expect(await sui('move', 'build', '-p', 'lib', '-e', 'localnet')).toMatchObject(refusal);
    expect(await sui('move', 'test', '-p', 'lib')).toMatchObject(refusal);
    await ok('move', 'build', '-p', 'lib', '-e', 'testnet');
  });
});

describe('test', () => {
  const { sui, ok, cwd } = newHome();
  const source = 'module tried::m; #[test] fun holds() {} #[test] fun breaks() { let unused = 1u8; abort 7 }';
  writePackage(cwd, { name: 'tried', sources: { m: source } });
  const test = ['move', 'test', '--path', 'tried'];

  it('reports on stdout, and exits with 1 if a test fails', async () => {
    expect(await sui(...test, '--threads', '1', '--seed=3', '--rand-num-iters', '2')).toMatchObject(
      fails('Test result: FAILED. Total tests: 2; passed: 1; failed: 1'),
    );
    expect(await ok(...test, 'ho.ds$', '--statistics', 'csv')).toMatch(
      new RegExp(
        `^${BUILDING}BUILDING tried\nRunning Move unit tests\n\\[ PASS    \\] tried::m::holds\n` +
          'name,nanos,gas\ntried::m::holds,\\d+,\\d+\nTest result: OK. Total tests: 1; passed: 1; failed: 0\n$',
      ),
    );
    expect(await ok(...test, '-l')).toContain('tried::m::breaks: test\ntried::m::holds: test\n');
  });

  it('fails on a warning in test code if asked, as `build --test` does', async () => {
    const refusal = { ...fails('Compilation error'), stderr: expect.stringContaining('unused variable') };
    expect(await sui(...test, 'holds', '--warnings-are-errors')).toMatchObject(refusal);
    expect(await sui('move', 'build', '-p', 'tried', '--test', '--warnings-are-errors')).toMatchObject(
      refusal,
    );
  });
});
