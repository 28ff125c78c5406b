import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Transaction } from '@mysten/sui/transactions';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/types/package-root.js';
import { fieldsOf, pay, publishCounter, SOMEONE } from '../support/counter.js';
import { temporaryFolder } from '../support/move.js';
import { SHOW_ALL, startTestNode, type TestNode } from '../support/node.js';
import { runCli, spawnNode } from '../support/process.js';

const history = (node: TestNode) =>
  Promise.all([
    node.status(),
    node.client.getCheckpoints({ descendingOrder: true }),
    node.client.queryTransactionBlocks({
      options: { ...SHOW_ALL, showRawEffects: true, showRawInput: true },
      limit: 8,
    }),
    node.client.queryEvents({ query: { All: [] } }),
    node.client.getAllCoins({ owner: node.accounts[1].address }),
  ]);

test('a restart goes on with the same chain, and applies no fixture twice', async () => {
  const options = {
    dataDir: temporaryFolder(),
    fixture: packagePath('fixtures/example.json'),
    frozenClock: true,
  };
  const first = await startTestNode({ ...options, seed: 'stored', accounts: 2 });
  const atStart = await history(first);
  const counter = await publishCounter(first);
  await first.execute(counter.increment);
  await first.execute(counter.lock(5));
  const failed = await first.attempt(counter.increment);
  await first.advanceClock(1000);
  await first.advanceEpoch();
  const snapshot = await first.snapshot();
  await first.execute(pay(SOMEONE, 1));
  await first.revert(snapshot);
  const [before, trace] = [await history(first), await first.traceTransaction(failed.digest)];
  await first.close();

  const second = await startTestNode(options);
  expect(await history(second)).toEqual(before);
  expect([second.packages, second.accounts]).toEqual([first.packages, first.accounts]);
  expect(await second.traceTransaction(failed.digest)).toEqual(trace);
  await second.execute(counter.increment);
  expect(await fieldsOf(second, counter.id)).toMatchObject({ value: '2' });
  await second.reset();
  await second.close();

  const third = await startTestNode(options);
  expect(await history(third)).toEqual(atStart);
  await third.close();
  await expect(startTestNode({ ...options, seed: 'other' })).rejects.toThrow(
    'made with seed "stored" and 2 accounts',
  );
});

test('twenty rounds of kill -9 under load lose no answered transaction and leave no half of one', async () => {
  const flags = ['--data-dir', temporaryFolder()];
  let node = await spawnNode(flags);
  const counter = await publishCounter(node);
  const answered: string[] = [];
  for (const survivors of fc.sample(fc.integer({ min: 1, max: 12 }), { seed: 9, numRuns: 20 })) {
    const killAt = answered.length + survivors;
    let killed: unknown;
    const { execute, stop, signers } = node;
    const load = signers.slice(0, 4).map(async (signer) => {
      for (;;) {
        const transaction = new Transaction();
        transaction.setGasBudget(100_000_000);
        counter.increment(transaction);
        pay(SOMEONE, 1)(transaction);
        const response = await execute(transaction, signer).catch((error) =>
          killed ? undefined : Promise.reject(error),
        );
        if (!response) return;
        if (answered.push(response.digest) >= killAt) killed ??= stop('SIGKILL');
      }
    });
    await Promise.all(load);
    await killed;

    node = await spawnNode(flags);
    const stored: string[] = [];
    for (let cursor = null, more = true; more; ) {
      const page = await node.client.queryEvents({
        query: { MoveEventType: `${counter.packageId}::counter::Incremented` },
        cursor,
      });
      stored.push(...page.data.map(({ id }) => id.txDigest));
      [cursor, more] = [page.nextCursor, page.hasNextPage];
    }
    expect(stored).toEqual(expect.arrayContaining(answered));
    // Each transaction raises the counter, emits an event, pays one MIST and is sealed: all four or none.
    expect((await fieldsOf(node, counter.id)).value).toBe(`${stored.length}`);
    expect((await node.client.getBalance({ owner: SOMEONE })).totalBalance).toBe(`${stored.length}`);
    const [latest] = (await node.client.getCheckpoints({ descendingOrder: true, limit: 1 })).data;
    expect(BigInt(latest.networkTotalTransactions)).toBe(await node.client.getTotalTransactionBlocks());
  }
});

test('a second node on the folder is refused, in this process or another', async () => {
  const dataDir = temporaryFolder();
  const node = await startTestNode({ dataDir });
  await expect(startTestNode({ dataDir })).rejects.toThrow('is in use by another sui-mock-node');
  expect(await runCli(['--port', '0', '--data-dir', dataDir])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('is in use'),
  });
  await node.execute(pay(SOMEONE, 1));
  await node.close();
});

test('a newer format is refused, and left as it is', async () => {
  const dataDir = temporaryFolder();
  await (await startTestNode({ dataDir })).close();
  writeFileSync(join(dataDir, 'format.json'), '{"formatVersion": 999}');
  const before = readFileSync(join(dataDir, 'chain.mdb'));
  await expect(startTestNode({ dataDir })).rejects.toThrow('has data format 999, from a newer sui-mock-node');
  expect(readFileSync(join(dataDir, 'chain.mdb')).equals(before)).toBe(true);
});

test.each<[string, (bytes: Buffer) => Buffer]>([
  ['is not a chain', (bytes) => Buffer.alloc(bytes.length, 'text')],
  ['was cut short', (bytes) => bytes.subarray(0, 20_000)],
])('a file that %s is refused', async (_, damage) => {
  const dataDir = temporaryFolder();
  await (await startTestNode({ dataDir })).close();
  const file = join(dataDir, 'chain.mdb');
  writeFileSync(file, damage(readFileSync(file)));
  expect(await runCli(['--port', '0', '--data-dir', dataDir])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('damaged'),
  });
});

test('a fixture that fails stores nothing', async () => {
  const dataDir = temporaryFolder();
  await expect(
    startTestNode({ dataDir, fixture: packagePath('fixtures/example.json'), publish: 'nowhere' }),
  ).rejects.toThrow('nowhere');
  const node = await startTestNode({ dataDir, fixture: packagePath('fixtures/example.json') });
  expect(Object.keys(node.packages)).toEqual(['counter', 'USDC']);
  await node.close();
});
