// `format-1/` was written by the first release, and is never rewritten: every later one must open it.
// It holds `fixtures/example.json`, two increments around a lock and a failed one, a deposit of 77 MIST
// to account 1's address balance, and one epoch change.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { packagePath } from '../../src/types/package-root.js';
import { fieldsOf, pay, SOMEONE } from '../support/counter.js';
import { temporaryFolder } from '../support/move.js';
import { SHOW_ALL, startTestNode } from '../support/node.js';

function copyOf(sample: string) {
  const dataDir = temporaryFolder();
  const stored = packagePath('test/persistence', sample);
  copyFileSync(join(stored, 'format.json'), join(dataDir, 'format.json'));
  writeFileSync(join(dataDir, 'chain.mdb'), gunzipSync(readFileSync(join(stored, 'chain.mdb.gz'))));
  return dataDir;
}

test('a chain stored in format 1 opens whole, and goes on', async () => {
  const dataDir = copyOf('format-1');
  const node = await startTestNode({ dataDir, frozenClock: true });
  onTestFinished(() => node.close());
  const { client, packages } = node;
  const owner = node.accounts[1].address;

  expect(await node.status()).toMatchObject({
    chainId: '8529e5a3',
    timestampMs: `${Date.UTC(2030, 0, 1) + 1000}`,
  });
  expect(await client.getCheckpoint({ id: '16' })).toMatchObject({
    epoch: '1',
    digest: 'a6ugJ7pkKTLL8jJvavvZLe457K64B6bRsT12hakQ1oL',
  });
  const { data } = await client.queryTransactionBlocks({ order: 'ascending', limit: 18, options: SHOW_ALL });
  expect(data).toHaveLength(18);
  expect(
    data.flatMap(({ events }) => events!).filter(({ type }) => type.endsWith('Incremented')),
  ).toHaveLength(2);
  const failed = data.find(({ effects }) => effects!.status.status === 'failure')!;
  expect((await node.traceTransaction(failed.digest)).failure?.constant?.name).toBe('ELocked');
  expect((await client.getBalance({ owner, coinType: `${packages.USDC}::usdc::USDC` })).totalBalance).toBe(
    '250000000',
  );
  expect((await client.getBalance({ owner })).fundsInAddressBalance).toBe('77');

  const counter = (await node.latestSharedObject('Counter')).objectId;
  await node.advanceEpoch();
  await node.execute(pay(SOMEONE, 1), node.signers[1]);
  await node.execute((tx) =>
    tx.moveCall({
      target: `${packages.counter}::counter::increment`,
      arguments: [tx.object(counter), tx.object.clock()],
    }),
  );
  expect(await fieldsOf(node, counter)).toMatchObject({ value: '3' });
  await node.reset();
  expect(await fieldsOf(node, counter)).toMatchObject({ value: '0' });
});

// The migration is one rename, before the first write. These are the folders that a kill can leave.
test.each([
  ['before the rename', 'format.json.new', '{"formatVer'],
  ['after it', 'format.json', '{"formatVersion":2}'],
])('a migration from format 1 that was killed %s is finished, and can prune', async (_, file, contents) => {
  const dataDir = copyOf('format-1');
  writeFileSync(join(dataDir, file), contents);
  await (await startTestNode({ dataDir, keepCheckpoints: 1 })).close();
  expect(JSON.parse(readFileSync(join(dataDir, 'format.json'), 'utf8'))).toEqual({ formatVersion: 2 });

  const node = await startTestNode({ dataDir });
  onTestFinished(() => node.close());
  const owner = node.accounts[1].address;
  expect((await node.client.getCheckpoints({ descendingOrder: true })).data).toHaveLength(1);
  expect((await node.client.getBalance({ owner })).fundsInAddressBalance).toBe('77');
  await node.reset();
  expect((await node.client.getBalance({ owner })).fundsInAddressBalance).toBe('0');
});

// `format-2/` was written with `--keep-checkpoints 4` and `test/packages/keepsakes`, and is never rewritten
// either. Pruned are a legacy Display, an epoch change, and `sent.json`, which paid from an address balance
// and touched the shared Thing. Kept are a second touch, one cancelled for congestion, a JWK and a Clock update.
test('a pruned chain stored in format 2 opens whole, and goes on', async () => {
  const node = await startTestNode({ dataDir: copyOf('format-2'), frozenClock: true });
  onTestFinished(() => node.close());
  const { client } = node;

  expect(await node.status()).toMatchObject({
    chainId: '811860af',
    timestampMs: `${Date.UTC(2030, 0, 1) + 1000}`,
  });
  expect((await client.getCheckpoint({ id: '13' })).digest).toBe(
    '3kFz82141shZHRYAxU8jptxXvRr6K7B46MvUu4i4y5qe',
  );
  await expect(client.getCheckpoint({ id: '9' })).rejects.toThrow('not found');
  const { data } = await client.queryTransactionBlocks({ order: 'ascending', limit: 6, options: SHOW_ALL });
  expect(data.map(({ checkpoint }) => checkpoint)).toEqual(['10', '10', '11', '11', '12', '13']);
  expect(data[2].effects!.status.error).toContain('SharedObjectCongestion');
  expect(data[4].transaction!.data.transaction.kind).toBe('AuthenticatorStateUpdate');

  const id = (await node.latestSharedObject('Thing')).objectId;
  const thing = await client.getObject({ id, options: { showDisplay: true } });
  expect(thing.data!.display!.data).toEqual({ name: 'Thing 2' });
  const sent = JSON.parse(readFileSync(packagePath('test/persistence/format-2/sent.json'), 'utf8'));
  await expect(client.executeTransactionBlock(sent)).rejects.toThrow('was already executed');

  await node.advanceEpoch();
  await node.execute(pay(SOMEONE, 1));
  await node.reset();
  expect((await client.getObject({ id })).error!.code).toBe('notExists');
  expect((await client.getObject({ id: node.packages.keepsakes })).data).toBeDefined();
});
