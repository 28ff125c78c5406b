import { statSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { openInstance } from '../../server/launch.js';
import type { ChainNode } from '../../src/node/node.js';
import { SOMEONE } from '../support/counter.js';
import { temporaryFolder } from '../support/move.js';
import { startTestNode } from '../support/node.js';

const CHAIN = { frozenClock: true, startTime: 2e12 };

const ACTIONS: Record<string, (node: ChainNode, snapshots: string[], number: number) => unknown> = {
  pay: ({ controls }, _, amount) => controls.fund(SOMEONE, amount),
  seal: ({ controls }, _, count) => controls.createCheckpoint(1 + (count % 3)),
  wait: ({ controls }, _, milliseconds) => controls.advanceClock(milliseconds),
  epoch: ({ controls }) => controls.advanceEpoch(),
  snapshot: ({ controls }, snapshots) => snapshots.push(controls.snapshot()),
  revert: ({ controls }, snapshots, index) =>
    snapshots.length > 0 && controls.revert(snapshots[index % snapshots.length]),
  reset: ({ controls }) => controls.reset(),
};

/** The state, and the history from `checkpoint` on. */
function viewOf({ ledger, epoch }: ChainNode, checkpoint: number) {
  const from = ledger.checkpoints.get(checkpoint)!.firstTransaction;
  return {
    epoch,
    objects: [...ledger.objects.ofType()].map(({ digest }) => digest),
    before: [...ledger.objectsAfter(Math.max(from, 1)).ofType()].map(({ digest }) => digest),
    holdings: ledger.objects.holdings(SOMEONE),
    checkpoints: ledger.checkpoints
      .slice(checkpoint)
      .map(({ digest }) => ledger.getCheckpointByDigest(digest)!.sequenceNumber + digest),
    payments: [...ledger.scanTransactions({ index: 'recipient', key: SOMEONE }, { from })].map(
      ({ effects }) => effects,
    ),
    events: [...ledger.scanEvents({ all: [] }, { from: ledger.firstEventFrom(from) })].map(
      ({ sequence }) => sequence,
    ),
  };
}

test('through any reverts, resets and restarts, a pruned chain is the end of the whole one', async () => {
  const names = [...Object.keys(ACTIONS), 'pay', 'pay', 'snapshot', 'revert', 'restart'];
  const steps = fc.array(fc.tuple(fc.constantFrom(...names), fc.integer({ min: 1, max: 99 })), {
    minLength: 25,
    maxLength: 25,
  });
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 4 }), steps, async (keepCheckpoints, list) => {
      const settings = { ...CHAIN, keepCheckpoints, dataDir: temporaryFolder() };
      const whole = (await openInstance(CHAIN)).node;
      let pruned = (await openInstance(settings)).node;
      let snapshots: string[][] = [[], []];
      for (const [name, number] of [...list, ['restart', 0] as const]) {
        if (name === 'restart') {
          await pruned.close();
          pruned = (await openInstance(settings)).node;
          snapshots = [[], []];
        } else
          for (const [index, node] of [whole, pruned].entries())
            ACTIONS[name](node, snapshots[index], number);
        const { first, length } = pruned.ledger.checkpoints;
        expect(length - first).toBeLessThanOrEqual(keepCheckpoints);
        expect(viewOf(pruned, first)).toEqual(viewOf(whole, first));
      }
      await Promise.all([whole.close(), pruned.close()]);
    }),
    { seed: 14, numRuns: 8, endOnFailure: true },
  );
});

test('a snapshot between two ticks outlasts the pruning of all its checkpoints', async () => {
  const node = await startTestNode({ ...CHAIN, keepCheckpoints: 1, checkpointIntervalMs: 2 ** 30 });
  onTestFinished(() => node.close());
  const { digest } = await node.fund(SOMEONE, 5);
  const snapshot = await node.snapshot();
  await node.fund(SOMEONE, 7);
  await node.createCheckpoint();
  await node.createCheckpoint();
  const { checkpoint } = await node.revert(snapshot);
  expect((await node.client.getCheckpoint({ id: checkpoint })).transactions).toEqual([digest]);
  expect((await node.client.getBalance({ owner: SOMEONE })).totalBalance).toBe('5');
});

test('a deleted snapshot is gone, and the others stay', async () => {
  const node = await startTestNode(CHAIN);
  onTestFinished(() => node.close());
  const [first, second] = [await node.snapshot(), await node.snapshot()];
  await node.fund(SOMEONE, 5);
  expect(await node.call('mock_deleteSnapshot', first)).toBe(true);
  await expect(node.revert(first)).rejects.toThrow('There is no snapshot');
  await expect(node.deleteSnapshot(first)).rejects.toThrow('There is no snapshot');
  await node.revert(second);
  expect((await node.client.getBalance({ owner: SOMEONE })).totalBalance).toBe('0');
});

test('pruning a stored chain shrinks its file, which then stays as it is', async () => {
  const dataDir = temporaryFolder();
  const sizeAfter = async (batches: number, keepCheckpoints?: number) => {
    const node = await startTestNode({ ...CHAIN, dataDir, keepCheckpoints });
    for (let batch = 0; batch < batches; batch++) await node.createCheckpoint(500);
    await node.close();
    return statSync(join(dataDir, 'chain.mdb')).size;
  };
  const whole = await sizeAfter(30);
  expect(await sizeAfter(0, 10)).toBeLessThan(whole / 2);
  const early = await sizeAfter(5, 10);
  expect(await sizeAfter(20, 10)).toBeLessThan(early * 1.1);
});

test('the library does not guess which of two pruned objects is the later', async () => {
  const node = await startTestNode({ ...CHAIN, keepCheckpoints: 1 });
  onTestFinished(() => node.close());
  await node.fund(SOMEONE, 1);
  const { objectId } = await node.fund(SOMEONE, 2);
  expect((await node.latestObject(SOMEONE, 'Coin')).objectId).toBe(objectId);
  await node.createCheckpoint();
  await expect(node.latestObject(SOMEONE, 'Coin')).rejects.toThrow('have been pruned');
});
