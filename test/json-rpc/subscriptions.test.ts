import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import type { SocketLimits } from '../../server/json-rpc/limits.js';
import { createWebSocketServer } from '../../server/json-rpc/websocket.js';
import { openInstance } from '../../server/launch.js';
import { readOptions } from '../../server/options.js';
import { startTestNode, useNode } from '../support/node.js';
import { long, UNKNOWN_DIGEST, useShowcase } from './showcase.js';
import { connect } from './socket.js';

const node = useNode({ frozenClock: true });
const showcase = useShowcase(node);
const ticks = () => ({ MoveEventType: showcase.type('Tick') });
const numbers = (events: any[]) => events.map(({ parsedJson }) => Number(parsedJson.number));
const range = (from: number, to: number) => Array.from({ length: to - from }, (_, index) => from + index);

async function open(url = node.wsUrl, options?: Parameters<typeof connect>[1]) {
  const client = await connect(url, options);
  onTestFinished(() => client.socket.terminate());
  return client;
}

describe('an event subscription', () => {
  test('gets each matching event once, in order, as queryEvents has it', async () => {
    await showcase.tick(99, 1);
    const stream = await (await open()).subscribe('suix_subscribeEvent', ticks());
    await showcase.tick(0, 3);
    await node.execute((tx) => tx.moveCall({ target: showcase.type('tag'), typeArguments: ['u8'] }));
    await node.attempt((tx) => {
      showcase.call(tx, 'tick', tx.pure.u64(50), tx.pure.u64(1));
      showcase.call(tx, 'fail', tx.pure.u64(1));
    });
    await showcase.tick(3, 2, node.signers[1]);
    const received = await stream.settled();
    expect(numbers(received)).toEqual([0, 1, 2, 3, 4]);
    expect(received).toEqual(
      (await node.client.queryEvents({ query: ticks(), order: 'descending', limit: 5 })).data.reverse(),
    );
  });

  test('takes combinations of filters', async () => {
    const client = await open();
    const [first, second] = node.accounts.map(({ address }) => ({ Sender: address }));
    const numbered = (value: string) => ({ MoveEventField: { path: '/number', value } });
    const now = Number((await node.status()).timestampMs);
    const cases: [unknown, number[]][] = [
      [{ All: [] }, [0, 1, 2]],
      [{ Any: [] }, []],
      [{ All: [ticks(), second] }, [2]],
      [{ Any: [numbered('0'), second] }, [0, 2]],
      [{ And: [first, { Or: [numbered('1'), numbered('2')] }] }, [1]],
      [{ Or: [first, ticks()] }, [0, 1, 2]],
      [{ Package: showcase.packageId }, [0, 1, 2]],
      [{ TimeRange: { startTime: String(now), endTime: String(now + 1) } }, [0, 1]],
    ];
    const streams = await Promise.all(
      cases.map(([filter]) => client.subscribe('suix_subscribeEvent', filter)),
    );
    await showcase.tick(0, 2);
    await node.advanceClock(1);
    await showcase.tick(2, 1, node.signers[1]);
    for (const [index, [filter, expected]] of cases.entries()) {
      expect(numbers(await streams[index].settled()), JSON.stringify(filter)).toEqual(expected);
    }
  });

  test('that is cut off in the middle of 1,000 events resumes and ends with exactly those', async () => {
    const first = await open();
    const before = await first.subscribe('suix_subscribeEvent', ticks());
    for (const start of [0, 200, 400]) await showcase.tick(start, 200);
    // What was on its way when the connection broke is lost, so the cursor is within a transaction.
    const kept = (await before.atLeast(437)).slice(0, 437);
    first.socket.terminate();
    await showcase.tick(600, 200);

    const second = await open();
    const [after] = await Promise.all([
      second.subscribe('suix_subscribeEvent', ticks(), kept.at(-1).id),
      showcase.tick(800, 200),
    ]);
    await after.atLeast(563);
    expect(numbers([...kept, ...(await after.settled())])).toEqual(range(0, 1000));
    expect(second.messages[0]).toMatchObject({ id: 1, result: after.id });
  });

  test('replays a history longer than one turn', async () => {
    const { events } = await showcase.tick(0, 1000);
    for (const start of [1000, 2000, 3000, 4000]) await showcase.tick(start, 1000);
    const client = await open();
    const stream = await client.subscribe('suix_subscribeEvent', ticks(), events![0].id);
    expect(numbers(await stream.atLeast(4999))).toEqual(range(1, 5000));
  });

  test('goes on after a revert, with what is committed from there', async () => {
    const snapshot = await node.snapshot();
    const stream = await (await open()).subscribe('suix_subscribeEvent', ticks());
    await showcase.tick(0, 3);
    await node.revert(snapshot);
    await showcase.tick(3, 1);
    expect(numbers(await stream.settled())).toEqual([0, 1, 2, 3]);
  });

  test('ends when it is unsubscribed, by its own connection and method only', async () => {
    const [client, stranger] = [await open(), await open()];
    const stream = await client.subscribe('suix_subscribeEvent', ticks());
    expect(await stranger.call('suix_unsubscribeEvent', stream.id)).toBe(false);
    expect(await client.call('suix_unsubscribeTransaction', stream.id)).toBe(false);
    await showcase.tick(0, 1);
    expect(await client.call('suix_unsubscribeEvent', stream.id)).toBe(true);
    expect(await client.call('suix_unsubscribeEvent', stream.id)).toBe(false);
    await showcase.tick(1, 1);
    expect(numbers(await stream.settled())).toEqual([0]);
  });

  test('is refused over HTTP, and with a cursor that is not on the chain', async () => {
    await expect(node.call('suix_subscribeEvent', ticks())).rejects.toThrow(
      'Subscriptions need a WebSocket connection',
    );
    const client = await open();
    await expect(
      client.call('suix_subscribeEvent', ticks(), { txDigest: UNKNOWN_DIGEST, eventSeq: '0' }),
    ).rejects.toThrow('Could not find the referenced transaction');
    await expect(client.call('mock_subscribeCheckpoint', '999999')).rejects.toThrow(
      'past the latest checkpoint',
    );
  });
});

test('a transaction subscription sends effects, takes combinations and resumes', async () => {
  const client = await open();
  const [from, to] = [node.accounts[3].address, long('0x70')];
  const call = { MoveFunction: { package: showcase.packageId, module: 'showcase' } };
  const cases: [unknown, number[]][] = [
    [{ FromAddress: from }, [0, 1]],
    [{ FromAndToAddress: { from, to } }, [1]],
    [{ FromOrToAddress: { addr: to } }, [1, 2]],
    [{ And: [{ ToAddress: to }, call] }, [2]],
    [{ Any: [call, { FromAddress: from }] }, [0, 1, 2]],
    [{ TransactionKind: 'ProgrammableTransaction' }, [0, 1, 2]],
  ];
  const streams = await Promise.all(
    cases.map(([filter]) => client.subscribe('suix_subscribeTransaction', filter)),
  );
  const sent = [
    await showcase.tick(0, 1, node.signers[3]),
    await node.execute((tx) => tx.transferObjects([tx.splitCoins(tx.gas, [1])], to), node.signers[3]),
    await showcase.keep((tx) => showcase.call(tx, 'item', tx.pure.u64(1)), to),
  ].map(({ effects }) => effects!);
  for (const [index, [filter, expected]] of cases.entries()) {
    expect(await streams[index].settled(), JSON.stringify(filter)).toEqual(
      expected.map((position) => sent[position]),
    );
  }
  const resumed = await client.subscribe('suix_subscribeTransaction', { All: [] }, sent[0].transactionDigest);
  expect(await resumed.settled()).toEqual(sent.slice(1));
});

test('checkpoints and epochs are streamed, resumed, and go on after a revert', async () => {
  const client = await open();
  const { checkpoint, epoch } = await node.status();
  const snapshot = await node.snapshot();
  const [checkpoints, epochs] = [
    await client.subscribe('mock_subscribeCheckpoint'),
    await client.subscribe('mock_subscribeEpoch'),
  ];
  await node.createCheckpoint();
  await node.advanceEpoch(2);
  const { data } = await node.client.getCheckpoints({ cursor: String(checkpoint), descendingOrder: false });
  expect(await checkpoints.settled()).toEqual(data);
  const began = data.slice(1).map(({ sequenceNumber, timestampMs }, index) => ({
    epoch: String(Number(epoch) + index + 1),
    firstCheckpoint: String(Number(sequenceNumber) + 1),
    startTimestampMs: timestampMs,
    referenceGasPrice: '1000',
  }));
  expect(await epochs.settled()).toMatchObject(began);
  expect(
    await (await client.subscribe('mock_subscribeCheckpoint', data[0].sequenceNumber)).settled(),
  ).toEqual(data.slice(1));
  expect(await (await client.subscribe('mock_subscribeEpoch', began[0].epoch)).settled()).toMatchObject(
    began.slice(1),
  );

  await node.revert(snapshot);
  await node.advanceEpoch();
  expect((await epochs.settled()).slice(2)).toMatchObject([{ epoch: began[0].epoch }]);
  expect((await checkpoints.settled()).slice(3)).toMatchObject([{ sequenceNumber: data[0].sequenceNumber }]);
  expect([
    await client.call('mock_unsubscribeCheckpoint', checkpoints.id),
    await client.call('mock_unsubscribeEpoch', epochs.id),
  ]).toEqual([true, true]);
});

describe('a connection', () => {
  /** A node whose WebSocket limits are small enough to reach. */
  async function serveWith(limits: Partial<SocketLimits>) {
    const { node: chain, rpc } = await openInstance(readOptions({}));
    const sockets = createWebSocketServer(chain, rpc, () => undefined, limits);
    const server = createServer().on('upgrade', sockets.handleUpgrade);
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(async () => {
      sockets.close();
      server.close();
      await chain.close();
    });
    return { chain, url: `ws://127.0.0.1:${(server.address() as AddressInfo).port}` };
  }

  test('answers batches and text that is not JSON, and stays open', async () => {
    const client = await open();
    client.socket.send('nonsense');
    client.socket.send(JSON.stringify([{ jsonrpc: '2.0', id: 'a', method: 'suix_getReferenceGasPrice' }]));
    await client.until(() => client.messages.length === 2);
    expect(client.messages).toMatchObject([{ error: { code: -32700 } }, [{ id: 'a', result: '1000' }]]);
  });

  test('is dropped by an injected fault', async () => {
    const client = await open();
    await node.call('mock_injectFault', { method: 'suix_subscribeEvent', drop: true });
    await expect(client.call('suix_subscribeEvent', ticks())).rejects.toThrow('The connection closed');
    expect((await client.closed).code).toBe(1006);
  });

  test('is told when the node stops', async () => {
    const other = await startTestNode();
    const client = await open(other.wsUrl);
    await other.close();
    expect(await client.closed).toEqual({ code: 1001, reason: 'The node is stopping' });
  });

  test('has a limit on subscriptions and on the size of a message', async () => {
    const client = await open((await serveWith({ subscriptions: 2, messageBytes: 1000 })).url);
    const [first] = [await client.call('mock_subscribeEpoch'), await client.call('mock_subscribeEpoch')];
    await expect(client.call('mock_subscribeEpoch')).rejects.toMatchObject({ code: -32006 });
    await client.call('mock_unsubscribeEpoch', first);
    await client.call('mock_subscribeEpoch');
    client.socket.send(' '.repeat(1001));
    expect((await client.closed).code).toBe(1009);
  });

  test('that does not answer pings is dropped, and leaves no listener behind', async () => {
    vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
    onTestFinished(() => void vi.useRealTimers());
    const { chain, url } = await serveWith({});
    const [mute, healthy] = [await open(url, { autoPong: false }), await open(url)];
    const listen = chain.on.bind(chain);
    const released: Promise<void>[] = [];
    chain.on = (name, listener) => {
      const stop = listen(name, listener);
      let release = () => {};
      released.push(
        new Promise((resolve) => {
          release = resolve;
        }),
      );
      return () => [stop(), release()];
    };
    await mute.call('mock_subscribeEpoch');
    vi.advanceTimersByTime(30_000);
    await once(healthy.socket, 'ping');
    await healthy.call('mock_status');
    vi.advanceTimersByTime(30_000);
    expect((await mute.closed).code).toBe(1006);
    expect(await healthy.call('suix_getReferenceGasPrice')).toBe('1000');
    expect((await Promise.all(released)).length).toBeGreaterThan(0);
  });

  /** Forty subscriptions, so that few checkpoints are enough to fill the kernel's buffers too. */
  async function stalledReader(lag: number) {
    const { chain, url } = await serveWith({ lag });
    const client = await open(url);
    const [stream] = await Promise.all(range(0, 40).map(() => client.subscribe('mock_subscribeCheckpoint')));
    const first = chain.controls.status().checkpoint + 1;
    client.socket.pause();
    for (let round = 0; round < 100; round++) chain.controls.createCheckpoint(10);
    client.socket.resume();
    return {
      client,
      first,
      sequenceNumbers: () => stream.received().map(({ sequenceNumber }) => Number(sequenceNumber)),
    };
  }

  test('that stalls for a while misses nothing', async () => {
    const { client, first, sequenceNumbers } = await stalledReader(100_000);
    await client.until(() => client.messages.length === 40 + 40_000);
    expect(sequenceNumbers()).toEqual(range(first, first + 1000));
  });

  test('that falls too far behind is closed with the reason, after an unbroken run', async () => {
    const { client, first, sequenceNumbers } = await stalledReader(100);
    expect(await client.closed).toEqual({
      code: 1008,
      reason: expect.stringMatching(/^Too slow: subscription \d+ is more than 100 items behind/),
    });
    const received = sequenceNumbers();
    expect(received.length).toBeLessThan(1000);
    expect(received).toEqual(range(first, first + received.length));
  });

  test('that sends calls and reads no replies is closed', async () => {
    const { url } = await serveWith({ closeAtBytes: 1000 });
    const client = await open(url);
    const heavy = {
      jsonrpc: '2.0',
      id: 1,
      method: 'sui_multiGetObjects',
      params: [Array(50).fill('0x2'), { showBcs: true }],
    };
    for (let round = 0; round < 6; round++) client.socket.send(JSON.stringify(heavy));
    expect(await client.closed).toEqual({
      code: 1008,
      reason: expect.stringContaining('replies are unread'),
    });
  });
});
