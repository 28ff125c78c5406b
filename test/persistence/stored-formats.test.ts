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

test('a chain stored in format 1 opens whole, and goes on', async () => {
  const dataDir = temporaryFolder();
  const stored = packagePath('test/persistence/format-1');
  copyFileSync(join(stored, 'format.json'), join(dataDir, 'format.json'));
  writeFileSync(join(dataDir, 'chain.mdb'), gunzipSync(readFileSync(join(stored, 'chain.mdb.gz'))));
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
