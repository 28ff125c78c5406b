import { rmSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { allPages } from '../json-rpc/showcase.js';
import { connect } from '../json-rpc/socket.js';
import { temporaryFolder } from '../support/move.js';
import { startTestNode } from '../support/node.js';
import { startRelay } from '../support/relay.js';
import { COUNTER_CHAIN, countedOn, increment, startReader } from './support.js';

const KINDS = [
  'count',
  'count',
  'count',
  'count',
  'snapshot',
  'snapshot',
  'revert',
  'revert',
  'reset',
] as const;
const OTHERS = ['checkpoint', 'epoch', 'cut', 'catchUp', 'catchUp', 'restart', 'replace'] as const;
const step = fc.record({ kind: fc.constantFrom(...KINDS, ...OTHERS), choice: fc.nat(11) });
type Step = typeof step extends fc.Arbitrary<infer Value> ? Value : never;
const rounds = fc.array(
  fc.record({
    isOutage: fc.boolean(),
    lags: fc.boolean(),
    steps: fc.array(step, { minLength: 2, maxLength: 6 }),
  }),
  {
    minLength: 10,
    maxLength: 14,
  },
);

test('across cuts, reverts and restarts, a reader ends with the events of the final chain', async () => {
  let withdrawn = 0;
  const property = fc.asyncProperty(rounds, fc.boolean(), async (script, sealsAtOnce) => {
    const dataDir = temporaryFolder();
    const start = () =>
      startTestNode({ ...COUNTER_CHAIN, dataDir, ...(!sealsAtOnce && { checkpointIntervalMs: 1e9 }) });
    let node = await start();
    let snapshots: string[] = [];
    const relay = await startRelay(() => node.url);
    const reader = startReader(relay.wsUrl, countedOn(node));

    async function catchUp() {
      await increment(node, 1, node.accounts[3].address);
      const probe = await connect(node.wsUrl);
      const { position } = await probe.call('suix_subscribeEvent', countedOn(node), null, true);
      probe.socket.close();
      await reader.until(() => isDeepStrictEqual(reader.stream.position, position));
      const onChain = await allPages<any>((cursor) => node.call('suix_queryEvents', countedOn(node), cursor));
      const essence = ({ id, parsedJson }: any) => [id, parsedJson];
      expect(reader.events.map(essence)).toEqual(onChain.map(essence));
    }

    async function apply({ kind, choice }: Step, isOutage: boolean) {
      // With few senders, a transaction often runs again after a revert: the same digest, and other events.
      if (kind === 'count') await increment(node, 1 + (choice % 2), node.accounts[choice % 3].address);
      if (kind === 'snapshot') snapshots.push(await node.snapshot());
      if (kind === 'revert' && snapshots.length > 0) await node.revert(snapshots[choice % snapshots.length]);
      if (kind === 'reset') await node.reset();
      if (kind === 'checkpoint') await node.createCheckpoint();
      if (kind === 'epoch') await node.advanceEpoch();
      if (kind === 'cut') relay.cut();
      if (kind === 'catchUp' && !isOutage) await catchUp();
      if (kind !== 'restart' && kind !== 'replace') return;
      await node.close();
      if (kind === 'replace') rmSync(dataDir, { recursive: true });
      node = await start();
      snapshots = [];
    }

    try {
      for (const { isOutage, lags, steps } of script) {
        const play = async () => {
          for (const each of steps) await apply(each, isOutage);
        };
        await (isOutage ? relay.cutDuring(play) : play());
        if (!lags) await catchUp();
      }
      await catchUp();
      withdrawn += reader.reverts.flatMap((revert) => revert.withdrawn).length;
    } finally {
      await node.close();
      rmSync(dataDir, { recursive: true });
      await reader.close();
    }
  });
  await fc.assert(property, {
    seed: 12,
    numRuns: Number(process.env.STREAM_RUNS ?? 10),
    unbiased: true,
    endOnFailure: true,
  });
  expect(withdrawn).toBeGreaterThan(20);
});
