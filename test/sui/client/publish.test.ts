import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'smol-toml';
import { expect, onTestFinished, test } from 'vitest';
import { startNode } from '../../../server/index.js';
import { writeFiles } from '../../support/move.js';
import { manifest } from '../../toolchain/workspace.js';
import { clientWithNode, homeFor } from './wallet.js';

// Files and messages are those of the shell tests in crates/sui/tests.

const { node, client, sui, ok, json, cwd } = await clientWithNode();
const LIB = 'module lib::lib; public fun f() {}';
const LIB_2 = `${LIB} public fun g() {}`;
const APP = 'module app::app; public fun f() { lib::lib::f() }';
const ENVIRONMENT = `[environments]\nlocal = "${node.chainId}"`;
const USES_LIB = '[dependencies]\nlib = { local = "../lib" }\n';

const readToml = (path: string): any => parse(readFileSync(join(cwd, path), 'utf8'));
const publishedIn = ({ objectChanges }: any) => objectChanges.find(({ type }: any) => type === 'published');
const capIn = ({ objectChanges }: any) =>
  objectChanges.find(({ objectType }: any) => objectType === '0x2::package::UpgradeCap').objectId;
const linksOf = ({ transaction }: any) => transaction.data.transaction.transactions[0].Publish;

function packages(folder: string, rest = '') {
  writeFiles(join(cwd, folder), {
    'lib/Move.toml': manifest('lib', rest),
    'lib/sources/lib.move': LIB,
    'app/Move.toml': manifest('app', USES_LIB + rest),
    'app/sources/app.move': APP,
  });
  return {
    lib: `${folder}/lib`,
    app: `${folder}/app`,
    editLib: (source: string) => writeFiles(join(cwd, folder), { 'lib/sources/lib.move': source }),
  };
}

test('publish and upgrade keep Published.toml, by which a dependent links', async () => {
  const { lib, app, editLib } = packages('lasting', ENVIRONMENT);
  expect(await sui('publish', app)).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('Unpublished dependencies: lib'),
  });
  const { stdout, stderr } = await sui('publish', lib, '--json');
  expect(stderr).toBe('INCLUDING DEPENDENCY MoveStdlib\nINCLUDING DEPENDENCY Sui\nBUILDING lib\n');
  const first = JSON.parse(stdout);
  const record = {
    'chain-id': node.chainId,
    'published-at': publishedIn(first).packageId,
    'original-id': publishedIn(first).packageId,
    version: 1,
    'toolchain-version': expect.stringMatching(/^\d+\.\d+\.\d+$/),
    'build-config': { flavor: 'sui', edition: '2024' },
    'upgrade-capability': capIn(first),
  };
  expect(readToml(`${lib}/Published.toml`)).toEqual({ published: { local: record } });
  expect((await sui('publish', lib)).stdout).toContain('Your package is already published.');

  editLib(LIB_2);
  const second = publishedIn(await json('upgrade', lib));
  expect(second).toMatchObject({ version: '2', modules: ['lib'] });
  expect(readToml(`${lib}/Published.toml`).published.local).toEqual({
    ...record,
    'published-at': second.packageId,
    version: 2,
  });
  expect(linksOf(await json('publish', app))).toEqual([second.packageId]);

  editLib(LIB);
  expect(await sui('upgrade', lib)).toMatchObject({
    code: 1,
    stdout: expect.stringContaining(
      "Upgrade failed, this package requires changes to be compatible with the existing package. Its upgrade policy is set to 'compatible'.",
    ),
  });
});

test('test-publish and test-upgrade keep a pubfile, and no record in the package', async () => {
  const { lib, app, editLib } = packages('ephemeral');
  expect((await sui('publish', lib)).stdout).toContain(
    'Your active environment `local` is not present in `Move.toml`',
  );
  expect((await sui('test-publish', lib)).stdout).toContain('you must pass `--build-env <env>`');
  const published = await json('test-publish', app, '--build-env', 'testnet', '--publish-unpublished-deps');
  editLib(LIB_2);
  await ok('test-upgrade', lib);
  expect(readToml('Pub.local.toml')).toMatchObject({
    'build-env': 'testnet',
    'chain-id': node.chainId,
    published: [
      {
        source: { local: realpathSync(join(cwd, app)) },
        'published-at': publishedIn(published).packageId,
        version: 1,
      },
      { source: { local: realpathSync(join(cwd, lib)) }, 'original-id': linksOf(published)[0], version: 2 },
    ],
  });
  expect(readdirSync(join(cwd, app)).sort()).toEqual(['Move.toml', 'build', 'sources']);
  expect(readdirSync(join(cwd, app, 'build/app/bytecode_modules'))).toEqual(['app.mv']);
});

test('a dry run records nothing, and can include unpublished dependencies', async () => {
  const { app } = packages('bundled', ENVIRONMENT);
  const dryRun = await json('publish', app, '--with-unpublished-dependencies', '--dry-run');
  expect(publishedIn(dryRun).modules).toEqual(['app', 'lib']);
  expect(existsSync(join(cwd, app, 'Published.toml'))).toBe(false);
});

test('an old-style package is published as before 1.63, with a note, into its Move.lock', async () => {
  const { lib } = packages('old', '[addresses]\nlib = "0x0"');
  const { stdout, stderr } = await sui('publish', lib, '--json');
  const { packageId } = publishedIn(JSON.parse(stdout));
  expect(stderr).toContain('before 1.63');
  expect(readToml(`${lib}/Move.lock`).env.local).toEqual({
    'chain-id': node.chainId,
    'original-published-id': packageId,
    'latest-published-id': packageId,
    'published-version': '1',
  });
});

test('ptb publishes and upgrades, and records nothing', async () => {
  const { lib, editLib } = packages('ptb', ENVIRONMENT);
  const first = await json(
    'ptb',
    '--publish',
    lib,
    '--assign',
    'cap',
    '--transfer-objects',
    '[cap]',
    'alice',
  );
  expect(existsSync(join(cwd, lib, 'Published.toml'))).toBe(false);
  const id = publishedIn(first).packageId;
  writeFiles(join(cwd, lib), {
    'Published.toml': `[published.local]\npublished-at = "${id}"\noriginal-id = "${id}"`,
  });
  editLib(LIB_2);
  const { packageId } = publishedIn(await json('ptb', '--upgrade', lib, `@${capIn(first)}`));
  expect(
    await client.getNormalizedMoveFunction({ package: packageId, module: 'lib', function: 'g' }),
  ).toMatchObject({ visibility: 'Public' });
});

test("a fork has its network's identifier, and leaves the package's record of that network alone", async () => {
  const { lib } = packages('forked', ENVIRONMENT);
  const fork = await startNode({ fork: node.graphqlUrl, forkCache: join(cwd, 'fork-cache') });
  onTestFinished(() => fork.close());
  const result = await homeFor(fork.url, node.accounts).sui('publish', join(cwd, lib));
  expect(result).toMatchObject({ code: 0, stderr: expect.stringContaining('this node is a fork') });
  expect(existsSync(join(cwd, lib, 'Published.toml'))).toBe(false);
});

test('publish takes --build-env only as a release that did', async () => {
  const { lib } = packages('explicit', `[environments]\nci = "${node.chainId}"`);
  expect((await sui('publish', lib, '--build-env', 'ci')).stdout).toContain('is not allowed');
  await homeFor(node.url, node.accounts, '1.67.3').ok('publish', join(cwd, lib), '--build-env', 'ci');
  expect(readToml(`${lib}/Published.toml`).published.ci.version).toBe(1);
});
