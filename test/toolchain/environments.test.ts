import { join } from 'node:path';
import { expect, test } from 'vitest';
import * as testCommand from '../../server/commands/test.js';
import { buildPackage } from '../../src/toolchain/index.js';
import { loadPackageGraph } from '../../src/toolchain/packages/package-graph.js';
import { recordedAddress } from '../../src/toolchain/packages/recorded-address.js';
import { shortAddress } from '../../src/types/address.js';
import { manifest, runCommand, workspace } from './workspace.js';

const published = (environment: string, id: string) =>
  `[published.${environment}]\nchain-id = "0"\npublished-at = "0x77"\noriginal-id = "${id}"\nversion = 2\n`;
const oldLock = (environment: string, id: string) =>
  `[move]\nversion = 3\n[env.${environment}]\noriginal-published-id = "${id}"\n`;
const USES_LIB = '[dependencies]\nlib = { local = "../lib" }\n';

function app(files: Record<string, string>) {
  const defaults = {
    'app/Move.toml': manifest('app', USES_LIB),
    'lib/Move.toml': manifest('lib'),
    'lib/sources/m.move': 'module lib::m;',
  };
  return join(workspace({ ...defaults, ...files }), 'app');
}

test('tests run at the original addresses of the chosen environment', async () => {
  const dir = app({
    'lib/Published.toml': published('testnet', '0xb1') + published('mainnet', '0xb2'),
    'app/Published.toml': published('mainnet', '0xa2'),
    'app/sources/m.move': 'module app::m; #[test] fun t() { std::debug::print(&vector[@app, @lib]) }',
  });
  expect((await runCommand(testCommand, dir)).stdout).toMatch(/@0x0,\s+@0xb1/);
  expect((await runCommand(testCommand, dir, '--build-env', 'mainnet')).stdout).toMatch(/@0xa2,\s+@0xb2/);
});

test.each<[string, string | undefined, Record<string, string>]>([
  ['a record of another environment', undefined, { 'lib/Published.toml': published('testnet', '0xb1') }],
  [
    'Published.toml before an old Move.lock',
    '0xb1',
    { 'lib/Published.toml': published('mainnet', '0xb1'), 'lib/Move.lock': oldLock('mainnet', '0xb2') },
  ],
  [
    'an old Move.lock before the manifest',
    '0xb2',
    {
      'lib/Move.lock': oldLock('mainnet', '0xb2'),
      'lib/Move.toml': manifest('Lib', '[addresses]\nlib = "0xb3"'),
    },
  ],
  [
    'a replacement before any record',
    '0xb4',
    {
      'lib/Published.toml': published('mainnet', '0xb1'),
      'app/Move.toml': manifest(
        'app',
        `${USES_LIB}[dep-replacements.mainnet]\nlib = { original-id = "0xb4" }`,
      ),
    },
  ],
  [
    'use-environment',
    '0xb5',
    {
      'lib/Published.toml': published('mainnet', '0xb1') + published('beta', '0xb5'),
      'app/Move.toml': manifest(
        'app',
        `${USES_LIB}[dep-replacements.mainnet]\nlib = { use-environment = "beta" }`,
      ),
    },
  ],
])("a dependency's address on mainnet: %s", async (_, expected, files) => {
  const { dependencies } = await loadPackageGraph(app(files), 'test', 'mainnet');
  const address = recordedAddress(dependencies.get('lib')!);
  expect(address && shortAddress(address)).toBe(expected);
});

test('an environment chooses its replacements, and must exist', async () => {
  const dir = app({
    'app/Move.toml': manifest(
      'app',
      `${USES_LIB}[environments]\nbeta = "0"\n[dep-replacements.beta]\nlib = { local = "../other", rename-from = "other" }`,
    ),
    'other/Move.toml': manifest('other'),
  });
  const chosen = async (environment?: string) =>
    (await loadPackageGraph(dir, 'build', environment)).dependencies.get('lib')!.name;
  expect([await chosen(), await chosen('beta')]).toEqual(['lib', 'other']);
  await expect(buildPackage(dir, { environment: 'mainet' })).rejects.toThrow(
    'app has no environment "mainet". Choose one of testnet, mainnet, beta.',
  );
});

test.each([
  ['{ original-id = "0xb4" }', { renamedFrom: 'other', isOverride: true, isTestOnly: true }],
  ['{ local = "../lib" }', { renamedFrom: undefined, isOverride: false, isTestOnly: false }],
])('a replacement keeps the rest of its entry only if it names no source: %s', async (entry, expected) => {
  const usual = '{ local = "../other", rename-from = "other", override = true, modes = ["test"] }';
  const dir = app({
    'app/Move.toml': manifest(
      'app',
      `[dependencies]\nlib = ${usual}\n[dep-replacements.mainnet]\nlib = ${entry}`,
    ),
    'other/Move.toml': manifest('other'),
  });
  expect((await loadPackageGraph(dir, 'test', 'mainnet')).manifest.dependencies).toMatchObject([expected]);
});

test('a damaged record is explained', async () => {
  const { code, stderr } = await runCommand(
    testCommand,
    app({ 'lib/Published.toml': published('testnet', 'soon') }),
  );
  expect(code).toBe(1);
  expect(stderr).toMatch(/Published\.toml.*original-id.*"soon", which is not an address/);
});
