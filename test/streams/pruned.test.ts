import { expect, test } from 'vitest';
import { followEvents, SubscriptionError } from '../../server/client/index.js';
import { useNode } from '../support/node.js';
import { startRelay } from '../support/relay.js';
import { COUNTER_CHAIN, countedOn, increment, startReader } from './support.js';

const node = useNode({ ...COUNTER_CHAIN, keepCheckpoints: 5 });

test('a reader that keeps up loses nothing to pruning, and one that fell behind it is told', async () => {
  const relay = await startRelay(() => node.url);
  const live = startReader(relay.wsUrl, countedOn(node));
  await live.stream.ready();
  const { events } = await increment(node);
  await live.until(() => live.events.length === 1);
  const { position } = live.stream;
  for (let count = 2; count <= 30; count++) await increment(node);
  await live.until(() => live.events.length === 30);
  await relay.cutDuring(() => increment(node));
  await live.until(() => live.events.length === 31);
  expect([live.values(), live.reverts]).toEqual([Array.from({ length: 31 }, (_, index) => index + 1), []]);

  for (const cursor of [position, events[0].id])
    await expect(followEvents(node.url, countedOn(node), { cursor }).ready()).rejects.toThrow(
      SubscriptionError,
    );

  const kept = (await node.call('suix_queryEvents', countedOn(node))).data;
  expect(kept.length).toBeLessThan(31);
  const late = startReader(node.url, countedOn(node));
  await late.until(() => late.values().at(-1) === 31);
  expect(late.events).toEqual(kept);
});
