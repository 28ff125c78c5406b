import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'smol-toml';
import { describe, expect, test, vi } from 'vitest';
import {
  buildPackage,
  environmentFor,
  Project,
  Pubfile,
  recordInOldLock,
  recordInPublishedToml,
} from '../../src/toolchain/index.js';
import { parseAddress } from '../../src/types/address.js';
import { readModule } from '../../src/vm/index.js';
import { dependencyIds, manifest, moduleReferences, workspace } from './workspace.js';

const id = (text: string) => parseAddress(text)!;
const MAINNET_DIGEST = '4btiuiMPvEENsttpZC7CZ53DruC3MAgfznDbASZ7DR6S';
const RECORD = {
  originalId: id('0x66'),
  latestId: id('0x77'),
  version: 2,
  chainId: '35834a8a',
  toolchainVersion: '1.71.1',
};
const OLD_LIB = manifest('Lib', '[addresses]\nlib = "0x0"');

function packages(files: Record<string, string> = {}) {
  const dir = workspace({
    'app/Move.toml': manifest('app', '[dependencies]\nlib = { local = "../lib" }'),
    'app/sources/app.move': 'module app::app; public fun f() { lib::lib::f() }',
    'lib/Move.toml': manifest('lib'),
    'lib/sources/lib.move': 'module lib::lib; public fun f() {}',
    ...files,
  });
  return { dir, app: join(dir, 'app'), lib: join(dir, 'lib') };
}

async function linksOf(project: Project) {
  const built = await project.build();
  return [moduleReferences(built), dependencyIds(built)];
}
const LINKED = [
  ['0x0::app', '0x66::lib'],
  ['0x1', '0x2', '0x77'],
];

describe('a dependency is linked', () => {
  test('by Published.toml, for its environment or its chain in either spelling', async () => {
    const { app, lib } = packages();
    recordInPublishedToml(lib, 'mainnet', RECORD);
    expect(await linksOf(await Project.open(app, { environment: 'mainnet' }))).toEqual(LINKED);
    expect(await linksOf(await Project.open(app, { chainId: MAINNET_DIGEST }))).toEqual(LINKED);
    expect(dependencyIds(await buildPackage(app, { environment: 'mainnet' }))).toEqual(LINKED[1]);
    await expect((await Project.open(app)).build()).rejects.toThrow(/Unpublished dependencies: lib$/);
  });

  test('by an old Move.lock, which keeps its other entries', async () => {
    const lock =
      '[move]\nversion = 3\n[[move.package]]\nid = "Sui"\nsource = { local = "x" }\n[env.testnet]\nchain-id = "4c78adac"\n';
    const { app, lib } = packages({ 'lib/Move.toml': OLD_LIB, 'lib/Move.lock': lock });
    recordInOldLock(lib, 'main', RECORD);
    expect(await linksOf(await Project.open(app, { chainId: '35834a8a' }))).toEqual(LINKED);
    expect(parse(readFileSync(join(lib, 'Move.lock'), 'utf8'))).toMatchObject(parse(lock));
  });

  test('by a pubfile alone, when there is one', async () => {
    const { dir, app, lib } = packages();
    recordInPublishedToml(lib, 'testnet', { ...RECORD, originalId: id('0x1234') });
    const path = join(dir, 'Pub.local.toml');
    const pubfile = Pubfile.open(path, 'aabbccdd', 'testnet');
    expect((await Project.open(app, { pubfile })).unpublishedDependencies).toMatchObject([{ name: 'lib' }]);
    pubfile.record(lib, RECORD);
    expect(await linksOf(await Project.open(app, { pubfile }))).toEqual(LINKED);
    expect(() => Pubfile.open(path, '00000000', undefined)).toThrow('has chain-id `aabbccdd`');
    expect(() => Pubfile.open(path, 'aabbccdd', 'mainnet')).toThrow('has `build-env = "testnet"`');
  });

  test('with only what its published form needs, when a node says what that is', async () => {
    const { app, lib } = packages();
    recordInPublishedToml(lib, 'testnet', RECORD);
    const project = await Project.open(app, { linkageOf: async () => [] });
    expect(dependencyIds(await project.build())).toEqual(['0x77']);
    expect(dependencyIds(await project.build({ treeShaking: false }))).toEqual(['0x1', '0x2', '0x77']);
  });
});

test('unpublished dependencies can go into the package, before the modules that use them', async () => {
  const built = await buildPackage(packages().app, { withUnpublishedDependencies: true });
  const modules = built.modules.map((module) => readModule(Buffer.from(module, 'base64')).self.name);
  expect([modules, moduleReferences(built), built.dependencies]).toEqual([
    ['lib', 'app'],
    ['0x0::app', '0x0::lib'],
    [],
  ]);
});

test('a stored module has the published address', async () => {
  const { lib } = packages();
  recordInPublishedToml(lib, 'testnet', RECORD);
  const modules = await (await Project.open(lib)).modules();
  expect(modules.map(({ name, bytes }) => [name, readModule(bytes).self.address])).toEqual([
    ['lib', id('0x66')],
  ]);
});

test('linters warn when asked, and warnings can be errors', async () => {
  const { lib } = packages({ 'lib/sources/lib.move': 'module lib::lib; public fun f() { while (true) {} }' });
  const onWarning = vi.fn();
  await buildPackage(lib, { lint: 'all', onWarning });
  expect(onWarning).toHaveBeenCalledWith(expect.stringContaining("unnecessary 'while (true)'"));
  await expect(buildPackage(lib, { lint: 'all', warningsAreErrors: true })).rejects.toThrow(
    'error[Lint E04002]',
  );
});

test("a client's network finds its environment by name, or else by chain", () => {
  const { lib } = packages({ 'lib/Move.toml': manifest('lib', '[environments]\nlocal = "aabbccdd"') });
  expect(environmentFor(lib, 'localnet', 'aabbccdd')).toBe('local');
  expect(environmentFor(lib, 'mainnet', MAINNET_DIGEST)).toBe('mainnet');
  expect(environmentFor(lib, 'localnet', '00000000')).toBeUndefined();
  expect(() => environmentFor(lib, 'local', '00000000')).toThrow(
    'expects `local` to have chain ID `aabbccdd`',
  );
});
