import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { followEvents, SubscriptionError } from '../../server/client/index.js';
import { packagePath } from '../../src/types/package-root.js';
import { connect } from '../json-rpc/socket.js';
import { useNode } from '../support/node.js';
import { startRelay } from '../support/relay.js';
import { COUNTER_CHAIN, countedOn, increment, startReader } from './support.js';

const node = useNode(COUNTER_CHAIN);
afterEach(() => node.reset());

test('every subscription starts at the earliest, tells its position, and resumes from one', async () => {
  await increment(node, 2);
  await node.advanceEpoch();
  const client = await connect(node.wsUrl);
  onTestFinished(() => client.socket.close());
  const all = { All: [] };
  const { checkpoint } = await node.status();
  const events = await node.call('suix_queryEvents', all);
  for (const [method, filter, count] of [
    ['suix_subscribeEvent', [all], events.data.length],
    ['suix_subscribeTransaction', [all], Number(await node.call('sui_getTotalTransactionBlocks'))],
    ['mock_subscribeCheckpoint', [], Number(checkpoint) + 1],
    ['mock_subscribeEpoch', [], 2],
  ] as const) {
    const items = await (await client.subscribe(method, ...filter, 'earliest')).settled();
    expect(items).toHaveLength(count);

    const now = await client.call(method, ...filter, null, true);
    expect(now).toMatchObject({ position: { count }, end: { epoch: '1', checkpoint } });
    const { subscription } = await client.call(method, ...filter, 'earliest', true);
    expect(await client.call('mock_getPosition', subscription)).toEqual(now.position);
    const [first] = client.messages.filter(({ params }) => params?.subscription === subscription);
    const gone = { ...now.position, hash: 'other' };
    const resumed = await client.subscribe(method, ...filter, [first.params.position, gone]);
    expect(await resumed.settled()).toEqual(items.slice(1));
    await expect(client.call(method, ...filter, gone)).rejects.toMatchObject({ code: -32060 });
  }
});

test('a revert and a reset are announced with the new end, to those who asked', async () => {
  const client = await connect(node.wsUrl);
  onTestFinished(() => client.socket.close());
  await client.call('mock_subscribeCheckpoint');
  const { subscription, position, end } = await client.call('mock_subscribeCheckpoint', null, true);
  const { digest, checkpoint } = await increment(node);
  const snapshot = await node.snapshot();
  await node.advanceEpoch();
  await node.revert(snapshot);
  await node.reset();
  await client.call('mock_status');
  expect(
    client.messages.filter(({ method }) => method === 'mock_reverted').map(({ params }) => params),
  ).toEqual([
    {
      subscription,
      position: { count: Number(checkpoint) + 1, hash: expect.any(String) },
      result: { epoch: '0', checkpoint, transactionDigest: digest },
    },
    { subscription, position, result: end },
  ]);
});

test('a connection that drops before the first event loses none', async () => {
  await increment(node);
  const relay = await startRelay(() => node.url);
  const errors: string[] = [];
  const onError = ({ message }: Error) => errors.push(message);
  const reader = startReader(relay.wsUrl, countedOn(node), { cursor: 'latest', onError });
  await reader.stream.ready();
  await relay.cutDuring(() => increment(node, 2));
  await reader.until(() => reader.events.length === 2);
  expect([reader.values(), reader.reverts]).toEqual([[2, 3], []]);
  expect(errors).toEqual([`The connection to ${relay.wsUrl} closed`]);
});

test('an event is withdrawn when its transaction ran again, unseen, on other state', async () => {
  const relay = await startRelay(() => node.url);
  const reader = startReader(relay.wsUrl, countedOn(node));
  const snapshot = await node.snapshot();
  const { digest } = await increment(node);
  await reader.until(() => reader.events.length === 1);
  const again = await relay.cutDuring(async () => {
    await node.revert(snapshot);
    await increment(node, 1, '0xb0b');
    return increment(node);
  });
  expect(again.digest).toBe(digest);
  await reader.until(() => reader.events.length === 2);
  expect(reader.values()).toEqual([1, 2]);
  expect(reader.reverts).toMatchObject([{ withdrawn: [{ txDigest: digest }], isComplete: true }]);
});

test('a reader far behind, and a revert far back, keep every event', async () => {
  const relay = await startRelay(() => node.url);
  await increment(node, 3);
  const snapshot = await node.snapshot();
  for (let batch = 0; batch < 11; batch++) await increment(node, 1000);
  let sockets = 0;
  let hungUp = () => {};
  const hangUp = new Promise<void>((resolve) => (hungUp = resolve));
  class Counted extends WebSocket {
    id = ++sockets;
    override close() {
      super.close();
      hungUp();
    }
  }
  const onRevert = vi.fn();
  const values: number[] = [];
  for await (const { parsedJson } of followEvents(relay.wsUrl, countedOn(node), {
    WebSocket: Counted,
    onRevert,
    retryMs: 1,
  })) {
    await hangUp;
    if (values.push(Number((parsedJson as any).value)) > 11_003) break;
    if (values.length === 11_003)
      await relay.cutDuring(() => node.revert(snapshot).then(() => increment(node)));
  }
  expect(values).toEqual([...Array.from({ length: 11_003 }, (_, index) => index + 1), 4]);
  expect([sockets, onRevert.mock.calls.map(([{ withdrawn }]) => withdrawn.length)]).toEqual([3, [11_000]]);
});

test('a later stream resumes from a position, and says when it cannot list all that was withdrawn', async () => {
  await increment(node, 2);
  const first = followEvents(node.url, countedOn(node));
  for await (const _ of first) break;
  const resumed = startReader(node.url, countedOn(node), { cursor: first.position });
  const forgetful = startReader(node.url, countedOn(node), { remember: 1 });
  await increment(node, 4);
  await resumed.until(() => resumed.events.length === 5);
  await forgetful.until(() => forgetful.events.length === 6);
  expect(resumed.values()).toEqual([2, 3, 4, 5, 6]);
  await node.reset();
  const late = startReader(node.url, countedOn(node), { cursor: first.position });
  for (const reader of [resumed, forgetful, late]) {
    await reader.until(() => reader.reverts.length > 0);
    expect(reader.reverts).toMatchObject([{ isComplete: false, position: { count: 0 } }]);
  }
});

test('a wrong filter is thrown, a passing fault is not, and a signal ends the stream', async () => {
  const wrong = followEvents(node.wsUrl, { MoveEventType: 'Plain' }).ready();
  await expect(wrong).rejects.toThrow(SubscriptionError);
  await expect(wrong).rejects.toThrow('Invalid type "Plain"');

  await increment(node);
  await node.injectFault({ method: 'suix_subscribeEvent', error: 'Overloaded' });
  await node.injectFault({ method: 'suix_subscribeEvent', drop: true });
  const stop = new AbortController();
  const onError = vi.fn();
  for await (const _ of followEvents(node.wsUrl, countedOn(node), {
    signal: stop.signal,
    onError,
    retryMs: 1,
  }))
    stop.abort();
  expect(onError.mock.calls.map(String)).toEqual([
    expect.stringContaining('Overloaded'),
    expect.stringContaining('closed'),
  ]);
});

test('a connection that has gone silent is replaced', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  onTestFinished(() => void vi.useRealTimers());
  const sockets: WebSocket[] = [];
  class Kept extends WebSocket {
    count = sockets.push(this);
  }
  const reader = startReader(node.wsUrl, countedOn(node), { WebSocket: Kept });
  await reader.stream.ready();
  sockets[0].pause();
  await increment(node);
  vi.advanceTimersByTime(30_000);
  await reader.until(() => reader.events.length === 1);
  expect(sockets).toHaveLength(2);
  sockets[0].terminate();
});

test('the entry loads nothing of the node, as an ES module or as CommonJS', async () => {
  const text = readFileSync(packagePath('dist/client.js'), 'utf8');
  expect(text.match(/\bimport\b.{0,7}|require\(/g)).toEqual(['import("ws"))']);
  await increment(node);
  const { followEvents: required } = createRequire(import.meta.url)('sui-mock-node/client');
  const { value } = await required(node.url, countedOn(node), { signal: stopped() })
    [Symbol.asyncIterator]()
    .next();
  expect(value.parsedJson).toEqual({ value: '1' });
});

function stopped() {
  const controller = new AbortController();
  onTestFinished(() => controller.abort());
  return controller.signal;
}
