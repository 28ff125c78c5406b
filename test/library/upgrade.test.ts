import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createNode } from '../../server/index.js';
import { writeFiles } from '../support/move.js';
import { manifest, workspace } from '../toolchain/workspace.js';

const LIB = 'module lib::lib; public fun f() {}';
const LIB_2 = `${LIB} public fun g() {}`;
const APP = 'module app::app; public fun f() { lib::lib::f() }';

async function setUp() {
  const node = await createNode();
  onTestFinished(() => node.close());
  const dir = workspace({
    'lib/Move.toml': manifest('lib'),
    'lib/sources/lib.move': LIB,
    'app/Move.toml': manifest('app', '[dependencies]\nlib = { local = "../lib" }'),
    'app/sources/app.move': APP,
  });
  const edit = (name: string, source: string) =>
    writeFiles(dir, { [`${name}/sources/${name}.move`]: source });
  return { node, lib: join(dir, 'lib'), app: join(dir, 'app'), edit };
}

test('an upgrade runs as the holder of the cap, and links the newest version of each dependency', async () => {
  const { node, lib, app, edit } = await setUp();
  const first = await node.publish(app, { sender: '0xb0b' });
  edit('lib', LIB_2);
  edit('app', APP.replace('lib::f', 'lib::g'));
  const newLib = await node.upgrade(lib);
  const second = await node.upgrade(app);
  expect(second.publishedAt).toEqual({
    lib: { originalId: first.publishedAt.lib, latestId: newLib.packageId },
    app: { originalId: first.packageId, latestId: second.packageId },
  });
  const { effects } = await node.runAs('0xb0b', (tx) =>
    tx.moveCall({ target: `${second.packageId}::app::f` }),
  );
  expect(effects?.status).toEqual({ status: 'success' });
  expect((await node.publish(app)).publishedAt.lib).toEqual(second.publishedAt.lib);
});

test('what cannot be upgraded says why', async () => {
  const { node, lib, edit } = await setUp();
  await expect(node.upgrade(lib)).rejects.toThrow('has published no package named lib');
  edit('lib', LIB_2);
  const { packageId, find } = await node.publish(lib);
  edit('lib', LIB);
  await expect(node.upgrade(lib, { packageId })).rejects.toThrow(
    /function g is removed.*IncompatibleUpgrade/,
  );
  await node.runAs(node.accounts[0].address, (tx) =>
    tx.moveCall({
      target: '0x2::package::make_immutable',
      arguments: [tx.object(find('UpgradeCap').objectId)],
    }),
  );
  await expect(node.upgrade(lib)).rejects.toThrow('There is no UpgradeCap');
});

test('dependencies can be published inside the package', async () => {
  const { node, app } = await setUp();
  const { packageId, publishedAt } = await node.publish(app, { withUnpublishedDependencies: true });
  expect(publishedAt).toEqual({ app: packageId });
  const { effects } = await node.runAs('0xb0b', (tx) => tx.moveCall({ target: `${packageId}::lib::f` }));
  expect(effects?.status).toEqual({ status: 'success' });
});
