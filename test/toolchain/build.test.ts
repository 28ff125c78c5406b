import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { blake2b } from '@noble/hashes/blake2.js';
import { describe, expect, test, vi } from 'vitest';
import { buildPackage, CompileError } from '../../src/toolchain/index.js';
import { packagePath } from '../../src/types/package-root.js';
import { compileFixture, compileSources, writeFiles } from '../support/move.js';
import { dependencyIds, manifest, moduleReferences, setEnvironment, workspace } from './workspace.js';

const SOURCE =
  'module app::m {\n  public fun now(clock: &sui::clock::Clock): u64 { sui::clock::timestamp_ms(clock) }\n}\n';
const SUI_GIT = 'git = "https://github.com/MystenLabs/sui.git", rev = "framework/mainnet"';
const OWN_ADDRESS = '[addresses]\napp = "0x0"';

const app = (moveToml: string | Uint8Array, source: string | Uint8Array = SOURCE) =>
  workspace({ 'Move.toml': moveToml, 'sources/m.move': source });

test("the digest is Sui's: a hash of the sorted module hashes and dependency IDs", async () => {
  const built = await compileFixture('fixtures/regulated-coin');
  const hash = (bytes: Uint8Array) => blake2b(bytes, { dkLen: 32 });
  const parts = [
    ...built.modules.map((module) => hash(Buffer.from(module, 'base64'))),
    ...built.dependencies.map((id) => Buffer.from(id.slice(2), 'hex')),
  ];
  expect(built.digest).toEqual([...hash(Buffer.concat(parts.sort(Buffer.compare)))]);
  expect(dependencyIds(built)).toEqual(['0x1', '0x2']);
});

test('modules come after those they use, and test code is left out', async () => {
  const built = await compileSources({
    name: 'app',
    sources: {
      a: 'module app::a; public fun f() { app::z::f() }',
      z: 'module app::z; public fun f() {}',
      'tests/t': 'module app::t;',
    },
  });
  const each = built.modules.map((module) => moduleReferences({ ...built, modules: [module] }));
  expect(each).toEqual([['0x0::z'], ['0x0::a', '0x0::z']]);
});

describe('every way to write a package gives the same bytecode', () => {
  const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
  const windows = (text: string) => `\ufeff${text.replaceAll('\n', '\r\n')}`;
  const withSui = (source: string) => manifest('App', `[dependencies]\nSui = { ${source} }\n${OWN_ADDRESS}`);

  test.each([
    ['old style', manifest('App', OWN_ADDRESS), SOURCE],
    ['no edition', `[package]\nname = "App"\n${OWN_ADDRESS}`, SOURCE],
    ['an unassigned address', manifest('App', '[addresses]\napp = "_"'), SOURCE],
    ['Sui from git', withSui(`${SUI_GIT}, subdir = "crates/sui-framework/packages/sui-framework"`), SOURCE],
    ['Sui from a checkout that is not there', withSui('local = "../../sui/crates/sui-framework"'), SOURCE],
    [
      'an unused Bridge',
      manifest(
        'App',
        `[dependencies]\nBridge = { ${SUI_GIT}, subdir = "crates/sui-framework/packages/bridge" }\n${OWN_ADDRESS}`,
      ),
      SOURCE,
    ],
    [
      'published on another network',
      manifest('App', 'published-at = "0x77"\n[addresses]\napp = "0x66"'),
      SOURCE,
    ],
    ['a byte-order mark and CRLF', windows(manifest('app')), windows(SOURCE)],
    ['UTF-16', utf16(manifest('app')), utf16(SOURCE)],
  ])('%s', async (_, moveToml, source) => {
    const built = await buildPackage(app(moveToml, source));
    expect(moduleReferences(built)).toEqual(['0x0::m', '0x2::clock']);
    expect(built).toEqual(await buildPackage(app(manifest('app'))));
  });
});

describe('0x3', () => {
  const source = 'module app::m; public fun f(s: &sui_system::staking_pool::StakedSui): u64 { s.amount() }';

  test.each([
    ['declared', manifest('app', '[dependencies]\nsui_system = { system = "sui_system" }')],
    ['implicit in an old-style manifest', manifest('App', OWN_ADDRESS)],
  ])('is linked when %s', async (_, moveToml) => {
    expect(dependencyIds(await buildPackage(app(moveToml, source)))).toEqual(['0x1', '0x2', '0x3']);
  });

  test('must be declared in a new-style manifest', async () => {
    await expect(buildPackage(app(manifest('app'), source))).rejects.toThrow(CompileError);
  });
});

test('a method of a type whose module is never named still resolves', async () => {
  const source = 'module app::m; public fun f(c: &sui::coin::Coin<u8>): u64 { c.balance().value() }';
  expect(moduleReferences(await buildPackage(app(manifest('app'), source)))).toContain('0x2::balance');
});

test('errors and warnings name the file and line, and nothing is printed or written', async () => {
  const printing = [vi.spyOn(console, 'log'), vi.spyOn(console, 'error'), vi.spyOn(console, 'warn')];
  await expect(buildPackage(app(manifest('app'), 'module app::m;\nfun f(): u64 { true }'))).rejects.toThrow(
    /error\[E04007\][\s\S]*sources\/m\.move:2:/,
  );
  const dir = app(manifest('app'), 'module app::m;\npublic fun f(unused: u64) {}');
  for (const _ of ['compiled', 'cached']) {
    const onWarning = vi.fn();
    await buildPackage(dir, { onWarning });
    expect(onWarning).toHaveBeenCalledExactlyOnceWith(
      expect.stringMatching(/unused variable[\s\S]*m\.move:2:/),
    );
  }
  expect(readdirSync(dir, { recursive: true }).sort()).toEqual([
    'Move.toml',
    'sources',
    join('sources', 'm.move'),
  ]);
  for (const spy of printing) expect(spy).not.toHaveBeenCalled();
});

test("Sui's own rules apply, such as those for objects", async () => {
  const source = 'module app::m; public struct Thing has key { value: u64 }';
  await expect(buildPackage(app(manifest('app'), source))).rejects.toThrow('invalid object declaration');
});

test.each([
  ['[package\nname = "app"', /Cannot read .*Move\.toml: Invalid TOML/],
  ['[package]', 'package.name is missing'],
  ['[package]\nname = "app"\nedition = 2024', 'package.edition must be a string in quotes'],
  ['[package]\nname = "app"\nedition = "2023"', 'package.edition is "2023", which is not one of'],
  [manifest('app', '[addresses]\napp = "0xzz"'), 'addresses.app is "0xzz", which is not an address'],
  [manifest('app', '[dependencies]\nlib = {}'), 'dependencies.lib needs a source'],
  [
    manifest('app', '[dependencies]\nlib = { local = "lib" }'),
    /app depends on lib, but .*lib has no Move\.toml/,
  ],
  [
    manifest('app', '[dependencies]\nlib = { r.mvr = "@a/lib" }'),
    'from a registry or a network, which is not supported',
  ],
  [manifest('app', '[dependencies]\nme = { local = "." }'), 'cycle: app -> app'],
])('a bad manifest is explained: %j', async (moveToml, message) => {
  await expect(buildPackage(app(moveToml))).rejects.toThrow(message);
});

test('a missing or empty package, and a system package that is not here, are explained', async () => {
  await expect(buildPackage(join(workspace(), 'none'))).rejects.toThrow('has no Move.toml');
  await expect(buildPackage(workspace({ 'Move.toml': manifest('app') }))).rejects.toThrow('has no module');
  const bridge = app(
    manifest('app', '[dependencies]\nbridge = { system = "bridge" }'),
    'module app::m; use bridge::x;',
  );
  await expect(buildPackage(bridge)).rejects.toThrow('system package bridge, which is not supported');
});

describe('the cache', () => {
  const entries = (cache: string) =>
    readdirSync(join(cache, 'builds')).map((name) => join(cache, 'builds', name));

  test('goes by content, not by folder, and survives a damaged entry', async () => {
    const cache = workspace();
    setEnvironment('SUI_MOCK_NODE_CACHE_DIR', cache);
    const dir = app(manifest('app'));
    const [first, second] = await Promise.all([buildPackage(dir), buildPackage(app(manifest('app')))]);
    expect(second).toEqual(first);
    const [entry, ...others] = entries(cache);
    expect(others).toEqual([]);

    writeFileSync(entry!, readFileSync(entry!, 'utf8').replace('oRzr', 'AAAA'));
    expect(await buildPackage(dir)).toEqual(first);

    writeFiles(dir, { 'sources/m.move': SOURCE.replace('::m', '::renamed') });
    expect(moduleReferences(await buildPackage(dir))).toContain('0x0::renamed');
  });

  test('is not needed', async () => {
    setEnvironment('SUI_MOCK_NODE_CACHE_DIR', packagePath('package.json', 'below-a-file'));
    expect(moduleReferences(await buildPackage(app(manifest('app'))))).toContain('0x0::m');
  });
});
