import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { connect as connectHttp2 } from 'node:http2';
import { createConnection } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { connect } from '../json-rpc/socket.js';
import { cappedNode, MIB, OVER_CAPACITY, request } from './capped-node.js';

const STATUS = JSON.stringify(request('mock_status'));
const nested = (open: string, inner: string, close: string, levels: number) =>
  open.repeat(levels) + inner + close.repeat(levels);

test('a body may have 10 MiB, declared or not', async () => {
  const node = await cappedNode(512);
  const statusOf = async (body: any) =>
    (await fetch(node.url, { method: 'POST', body, duplex: 'half' } as any)).status;
  expect(await node.post(STATUS.padEnd(10 * MIB))).toHaveProperty('result');
  expect(await statusOf(STATUS.padEnd(10 * MIB + 1))).toBe(413);
  expect(await statusOf(new Blob([STATUS.padEnd(10 * MIB + 1)]).stream())).toBe(413);
  await node.expectWell();
});

test('a body that would unfold past a small heap is refused', async () => {
  const node = await cappedNode(96);
  const { error } = await node.post(`[${'{},'.repeat(3 * MIB)}{}]`);
  expect(error).toMatchObject({
    code: OVER_CAPACITY,
    message: expect.stringContaining('--max-old-space-size'),
  });
  await node.expectWell();
});

test('unfinished bodies may hold 256 MiB, and give it back', async () => {
  const node = await cappedNode(512);
  const padding = Buffer.alloc(10 * MIB - 1, ' ');
  const uploads = Array.from({ length: 26 }, () => {
    const upload = httpRequest(`${node.url}/nowhere`, { method: 'POST', agent: false }).on('error', () => {});
    upload.write(padding);
    return { upload, status: once(upload, 'response').then(([response]) => response.resume().statusCode) };
  });
  expect(await Promise.race(uploads.map(({ status }) => status))).toBe(503);
  await node.expectWell();
  for (const { upload } of uploads) upload.end();
  expect(
    (await Promise.all(uploads.map(({ status }) => status))).filter((status) => status === 404),
  ).toHaveLength(25);
  expect(await node.post(STATUS.padEnd(7 * MIB))).toHaveProperty('result');
});

test('there may be 4096 connections', async () => {
  const node = await cappedNode();
  const { hostname, port } = new URL(node.url);
  const open = async () => {
    const socket = createConnection(Number(port), hostname).on('error', () => {});
    sockets.push(socket);
    socket.write('GET /health HTTP/1.1\r\nhost: localhost\r\n\r\n');
    return String(await once(socket, 'data'));
  };
  const sockets = [];
  onTestFinished(() => sockets.forEach((socket) => void socket.destroy()));
  for (let round = 0; round < 64; round++) {
    const replies = await Promise.all(Array.from({ length: 64 }, open));
    expect(replies.filter((reply) => !reply.startsWith('HTTP/1.1 200'))).toEqual([]);
  }
  expect(await open()).toMatch(/^HTTP\/1.1 503.*already has 4096 connections/s);
  await once(sockets[0].end(), 'close');
  await node.expectWell();
});

test('an HTTP/2 client is told to keep to 1000 streams', async () => {
  const session = connectHttp2((await cappedNode()).url);
  const [settings] = await once(session, 'remoteSettings');
  session.destroy();
  expect(settings.maxConcurrentStreams).toBe(1000);
});

test('each limit of a JSON-RPC request holds exactly', async () => {
  const node = await cappedNode();
  const owned = (filter: unknown, limit?: number) =>
    request('suix_getOwnedObjects', node.me, { filter }, null, limit);
  const balance = (argument: string) => request('suix_getBalance', node.me, `0x2::a::A<${argument}>`);
  const limits: [most: number, make: (size: number) => unknown, refusal: string][] = [
    [1000, (size) => Array(size).fill(request('mock_status')), 'the limit is 1000'],
    [128, (size) => STATUS.replace('[]', nested('[', '', ']', size)), 'more than 128 levels'],
    [1000, (size) => owned({ MatchAny: Array(size - 1).fill({ Version: '1' }) }), 'at most 1000 conditions'],
    [50, (size) => owned(null, size), 'exceeds max limit 50'],
    [50, (size) => request('sui_multiGetObjects', Array(size).fill('0x5')), 'exceeds limit of 50'],
    [100, (size) => request('sui_getCheckpoints', null, size, false), 'exceeds max limit 100'],
    // Sui's parser: MAX_TYPE_DEPTH and MAX_TYPE_NODE_COUNT.
    [128, (size) => balance(nested('vector<', 'u8', '>', size - 1)), 'maximum nesting depth'],
    [
      256,
      (size) =>
        balance(
          Array(size - 1)
            .fill('u8')
            .join(),
        ),
      'node count',
    ],
    [10_000, (size) => request('mock_createCheckpoint', size), 'to 10000'],
    [600_000, (size) => request('mock_injectFault', { method: 'faucet', delayMs: size }), 'to 600000'],
  ];
  for (const [most, make, refusal] of limits) {
    expect((await node.post(make(most))).error, refusal).toBeUndefined();
    expect((await node.post(make(most + 1))).error.message).toContain(refusal);
  }
  expect((await node.post(nested('[', '', ']', MIB)))[0].error.code).toBe(-32600);
  await node.expectWell();
});

test('1000 epochs may pass in one call, and 1000 faults may wait', async () => {
  const node = await cappedNode();
  expect((await node.errorOf('mock_advanceEpoch', 1001)).message).toContain('to 1000');
  expect((await node.call('mock_advanceEpoch', 1000)).epoch).toBe('1000');
  const inject = request('mock_injectFault', { method: 'faucet', drop: true });
  expect((await node.post(Array(1000).fill(inject))).at(-1).result).toBe(true);
  expect((await node.post(inject)).error.message).toContain('At most 1000 faults');
});

test('a long batch lets another client in', async () => {
  const node = await cappedNode();
  const client = await connect(node.wsUrl);
  const epochs = await client.subscribe('mock_subscribeEpoch');
  // Far more work than the test waits for: the process is ended when it has seen enough.
  node.post(Array(1000).fill(request('mock_advanceEpoch', 10))).catch(() => {});
  await epochs.atLeast(1);
  expect(Number((await client.call('mock_status')).epoch)).toBeLessThan(10_000);
});

test('a WebSocket may have 1024 subscriptions, 10,000 waiting calls and messages of 16 MiB', async () => {
  const node = await cappedNode(640);
  const client = await connect(node.wsUrl);
  await Promise.all(Array.from({ length: 1024 }, () => client.call('mock_subscribeEpoch')));
  await expect(client.call('mock_subscribeEpoch')).rejects.toThrow('the limit is 1024');

  client.socket.send(JSON.stringify({ ...request('mock_status'), id: 'large' }).padEnd(16 * MIB));
  await client.until(() => client.messages.at(-1).id === 'large');
  expect(client.messages.at(-1)).toHaveProperty('result');
  client.socket.send(' '.repeat(16 * MIB + 1));
  expect((await client.closed).code).toBe(1009);

  const waiting = await connect(node.wsUrl);
  await waiting.call('mock_injectFault', { method: 'mock_status', count: 20_000, delayMs: 600_000 });
  for (let sent = 0; sent < 9999; sent++) waiting.socket.send(STATUS);
  expect(await waiting.call('suix_getReferenceGasPrice')).toBe('1000');
  waiting.socket.send(STATUS);
  waiting.socket.send(STATUS);
  expect(await waiting.closed).toEqual({ code: 1008, reason: 'More than 10000 calls are waiting' });
  await node.expectWell();
});
