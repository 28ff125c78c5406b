import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { buildPackage, CompileError, publishPackage, testPackage } from '../../src/toolchain/index.js';
import { readModule } from '../../src/vm/index.js';
import { dependencyIds, manifest, moduleReferences, recordingPublisher, workspace } from './workspace.js';

const local = (...names: string[]) =>
  `[dependencies]\n${names.map((name) => `${name} = { local = "../${name}" }\n`).join('')}`;

// Every module is called `m`, so that a package at the wrong address cannot go unnoticed.
const DIAMOND = {
  'base/Move.toml': manifest('base'),
  'base/sources/m.move': 'module base::m; public struct S has drop {} public fun new(): S { S {} }',
  'left/Move.toml': manifest('left', local('base')),
  'left/sources/m.move': 'module left::m; public fun make(): base::m::S { base::m::new() }',
  'right/Move.toml': manifest('right', local('base')),
  'right/sources/m.move': 'module right::m; public fun take(_: base::m::S) {}',
  'app/Move.toml': manifest('app', local('left', 'right')),
  'app/sources/m.move':
    'module app::m; public fun f() { right::m::take(left::m::make()) } #[test] fun t() { f() }',
};

const APP_USING_LIB = { 'app/sources/m.move': 'module app::m; public fun f() { lib::m::f() }' };
const LIB_SOURCE = { 'lib/sources/m.move': 'module lib::m; public fun f() {}' };

async function publish(files: Record<string, string>) {
  const { published, publishOne } = recordingPublisher();
  const dir = join(workspace(files), 'app');
  return { dir, published, result: await publishPackage(dir, publishOne) };
}

test('dependencies are published first, each once, and the result builds an upgrade', async () => {
  const { dir, published, result } = await publish(DIAMOND);
  expect(published.map(({ name, built }) => [name, dependencyIds(built)])).toEqual([
    ['base', []],
    ['left', ['0xa1']],
    ['right', ['0xa1']],
    ['app', ['0xa1', '0xa2', '0xa3']],
  ]);
  expect(moduleReferences(published[3]!.built)).toEqual(['0x0::m', '0xa1::m', '0xa2::m', '0xa3::m']);
  expect(BigInt(result.packageId)).toBe(0xa4n);
  const upgrade = await buildPackage(dir, { publishedAt: result.publishedAt });
  expect(upgrade.modules).toEqual(published[3]!.built.modules);
  // Published elsewhere, a dependency may have kept whatever its manifest names.
  expect(dependencyIds(upgrade)).toEqual(['0x1', '0x2', '0xa1', '0xa2', '0xa3']);
});

test('unpublished dependencies keep apart in tests, and a build warns of them', async () => {
  const dir = join(workspace(DIAMOND), 'app');
  expect((await testPackage(dir)).tests).toMatchObject([{ name: 'app::m::t', status: 'PASS', printed: [] }]);
  const onWarning = vi.fn();
  await buildPackage(dir, { onWarning });
  expect(onWarning).toHaveBeenCalledWith(expect.stringContaining('base is not published'));
});

test('an upgraded dependency is named by its original ID and linked by its latest', async () => {
  const dir = join(workspace(DIAMOND), 'left');
  const built = await buildPackage(dir, { publishedAt: { base: { originalId: '0xb1', latestId: '0xb2' } } });
  expect(moduleReferences(built)).toEqual(['0x0::m', '0xb1::m']);
  expect(dependencyIds(built)).toEqual(['0x1', '0x2', '0xb2']);
});

test('a dependency given as published is not published again', async () => {
  const { published, publishOne } = recordingPublisher();
  const dir = join(workspace(DIAMOND), 'app');
  await publishPackage(dir, publishOne, { publishedAt: { base: '0xb1', left: '0xb2' } });
  expect(published.map(({ name }) => name)).toEqual(['right', 'app']);
  const attempt = (publishedAt: Record<string, string>) => publishPackage(dir, publishOne, { publishedAt });
  await expect(attempt({ left: '0xb2' })).rejects.toThrow('its dependency base must be too');
  await expect(attempt({ bass: '0xb1' })).rejects.toThrow('the packages here are: base, left, right, app');
  await expect(attempt({ base: 'soon' })).rejects.toThrow('"soon", given for base, is not a package ID');
});

test('nothing is published when the last package does not compile', async () => {
  const { published, publishOne } = recordingPublisher();
  const dir = workspace({ ...DIAMOND, 'app/sources/m.move': 'module app::m; fun' });
  await expect(publishPackage(join(dir, 'app'), publishOne)).rejects.toThrow(CompileError);
  expect(published).toEqual([]);
});

const PUBLISHED_TOML = ['mainnet', 'testnet']
  .map(
    (network) =>
      `[published.${network}]\nchain-id = "0"\npublished-at = "0x77"\noriginal-id = "0x66"\nversion = 2\n`,
  )
  .join('');
const OLD_LOCK =
  '[move]\nversion = 3\n[env.testnet]\noriginal-published-id = "0x66"\nlatest-published-id = "0x77"\n';
const OLD_STYLE_PUBLISHED = {
  'lib/Move.toml': manifest('Lib', 'published-at = "0x77"\n[addresses]\nlib = "0x66"'),
  'app/Move.toml': manifest(
    'App',
    `published-at = "0x99"\n${local('lib')}[addresses]\napp = "0x88"\nlib = "0x66"`,
  ),
};

test.each([
  ['Move.toml', OLD_STYLE_PUBLISHED],
  [
    'Published.toml',
    {
      'lib/Move.toml': manifest('lib'),
      'lib/Published.toml': PUBLISHED_TOML,
      'app/Move.toml': manifest('app', local('lib')),
      'app/Published.toml': PUBLISHED_TOML,
    },
  ],
  [
    'Move.lock',
    {
      'lib/Move.toml': manifest('Lib', '[addresses]\nlib = "0x0"'),
      'lib/Move.lock': OLD_LOCK,
      'app/Move.toml': manifest('app', local('lib')),
      'app/Move.lock': OLD_LOCK,
    },
  ],
])("another network's addresses in %s stay out of a publish", async (_, files) => {
  const { published } = await publish({ ...APP_USING_LIB, ...LIB_SOURCE, ...files });
  expect(published.map(({ built }) => [moduleReferences(built), dependencyIds(built)])).toEqual([
    [['0x0::m'], []],
    [['0x0::m', '0xa1::m'], ['0xa1']],
  ]);
});

test("a plain build links to a dependency's published-at, as the Sui CLI does, and says so", async () => {
  const onWarning = vi.fn();
  const dir = workspace({ ...APP_USING_LIB, ...LIB_SOURCE, ...OLD_STYLE_PUBLISHED });
  const built = await buildPackage(join(dir, 'app'), { onWarning });
  expect([moduleReferences(built), dependencyIds(built)]).toEqual([
    ['0x0::m', '0x66::m'],
    ['0x1', '0x2', '0x77'],
  ]);
  expect(onWarning).toHaveBeenCalledWith(expect.stringContaining('from its Move.toml'));
});

test("addresses that are not a package's own keep their values, and a dependent fills in `_`", async () => {
  const { published } = await publish({
    'lib/Move.toml': manifest('Lib', '[addresses]\nlib = "0x0"\nnobody = "0x0"\nadmin = "_"'),
    'lib/sources/m.move': 'module lib::m; public fun f(): address { @admin }',
    'app/Move.toml': manifest('App', `${local('lib')}[addresses]\napp = "0x0"\nadmin = "0xad"`),
    'app/sources/m.move': 'module app::m; public fun f(): (address, address) { (@nobody, @lib) }',
  });
  const constants = published.map(({ built }) =>
    readModule(Buffer.from(built.modules[0]!, 'base64')).constants.map(({ data }) => data.at(-1)),
  );
  expect(constants).toEqual([[0xad], [0, 0xa1]]);
});

test('two packages of one name are told apart by the names their dependent gives them', async () => {
  const renamed = (name: string) => `${name} = { local = "../${name}", rename-from = "lib" }\n`;
  const { published } = await publish({
    'one/Move.toml': manifest('lib'),
    'one/sources/m.move': 'module lib::m; public fun f() {}',
    'two/Move.toml': manifest('lib'),
    'two/sources/m.move': 'module lib::m; public fun g() {}',
    'app/Move.toml': manifest('app', `[dependencies]\n${renamed('one')}${renamed('two')}`),
    'app/sources/m.move': 'module app::m; public fun f() { one::m::f(); two::m::g() }',
  });
  expect(published.map(({ name }) => name)).toEqual(['lib', 'lib_1', 'app']);
});

const OLD_STYLE_LIB = manifest('Lib', '[addresses]\nlib = "0x0"');
const USE_RENAME_FROM = 'is a package named lib. Call it that, or give it rename-from = "lib".';

test.each([
  ['other', '', manifest('lib'), USE_RENAME_FROM],
  ['other', ', rename-from = "third"', manifest('lib'), USE_RENAME_FROM],
  ['lib', ', rename-from = "lib"', manifest('lib'), "already has its package's name"],
  ['Lib', '', OLD_STYLE_LIB, USE_RENAME_FROM],
  ['other', ', rename-from = "Lib"', OLD_STYLE_LIB, USE_RENAME_FROM],
])('the dependency %s%s is refused for its name, as by the Sui CLI (%#)', async (key, rest, lib, message) => {
  const files = {
    ...LIB_SOURCE,
    'lib/Move.toml': lib,
    'app/Move.toml': manifest('app', `[dependencies]\n${key} = { local = "../lib"${rest} }`),
    'app/sources/m.move': `module app::m; public fun f() { ${key}::m::f() }`,
  };
  const dir = join(workspace(files), 'app');
  for (const run of [() => buildPackage(dir), () => testPackage(dir), () => publish(files)])
    await expect(run()).rejects.toThrow(`the dependency ${key} ${message}`);
});

test('the names that a dependency gives its own dependencies are not checked', async () => {
  const { published } = await publish({
    ...DIAMOND,
    'right/Move.toml': manifest('right', '[dependencies]\nother = { local = "../base" }'),
    'right/sources/m.move': 'module right::m; public fun take(_: other::m::S) {}',
  });
  expect(published.map(({ name }) => name)).toEqual(['base', 'left', 'right', 'app']);
});

test('an override replaces a version further down, and its lack is explained', async () => {
  const files = (flag: string) => ({
    ...DIAMOND,
    'newer/Move.toml': manifest('base'),
    'newer/sources/m.move': DIAMOND['base/sources/m.move'],
    'app/Move.toml': manifest(
      'App',
      `${local('left', 'right')}base = { local = "../newer"${flag} }\n[addresses]\napp = "0x0"`,
    ),
  });
  const { published } = await publish(files(', override = true'));
  expect(published.map(({ name }) => name)).toEqual(['base', 'left', 'right', 'App']);
  await expect(publish(files(''))).rejects.toThrow('override = true');
});

test.each([
  manifest('app', '[dependencies]\nlib = { local = "../lib", modes = ["test"] }'),
  manifest('App', '[dev-dependencies]\nlib = { local = "../lib" }\n[addresses]\napp = "0x0"'),
])('a dependency for tests is not published: %j', async (moveToml) => {
  const { dir, published } = await publish({
    ...LIB_SOURCE,
    'lib/Move.toml': manifest('lib'),
    'app/Move.toml': moveToml,
    'app/sources/m.move': 'module app::m; #[test] fun t() { lib::m::f() }',
  });
  expect(published).toHaveLength(1);
  expect((await testPackage(dir)).tests).toMatchObject([{ name: 'app::m::t', status: 'PASS' }]);
});

test('0x3 is linked when only a dependency uses it', async () => {
  const { published } = await publish({
    ...APP_USING_LIB,
    'lib/sources/m.move':
      'module lib::m; public fun f() {} public fun g(_: &sui_system::staking_pool::StakedSui) {}',
    'lib/Move.toml': manifest('lib', '[dependencies]\nsui_system = { system = "sui_system" }'),
    'app/Move.toml': manifest('app', local('lib')),
  });
  expect(dependencyIds(published[1]!.built)).toEqual(['0x1', '0x2', '0x3', '0xa1']);
});

test('a new-style package cannot name a dependency of its dependency', async () => {
  const source = 'module app::m; public fun f() { base::m::new(); }';
  await expect(publish({ ...DIAMOND, 'app/sources/m.move': source })).rejects.toThrow(CompileError);
});
