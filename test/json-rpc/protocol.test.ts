import supertest from 'supertest';
import { describe, expect, test } from 'vitest';
import { openInstance, serve } from '../../server/launch.js';
import { readOptions } from '../../server/options.js';
import { useNode } from '../support/node.js';
import { long } from './showcase.js';

const node = useNode({ frozenClock: true });
const postText = (text: string, url = node.url) => supertest(url).post('/').type('json').send(text);
const post = async (body: unknown, url?: string) => (await postText(JSON.stringify(body), url)).body;
const request = (method: string, params?: unknown, id: unknown = 1) => ({
  jsonrpc: '2.0',
  id,
  method,
  params,
});
const errorOf = async (method: string, params?: unknown) => (await post(request(method, params))).error;

describe('JSON-RPC 2.0', () => {
  test.each([7, 'seven', 0, '', null])('the reply carries the ID %j', async (id) => {
    expect(await post(request('suix_getReferenceGasPrice', [], id))).toEqual({
      jsonrpc: '2.0',
      id,
      result: '1000',
    });
  });

  test('text that is not JSON is a parse error', async () => {
    expect((await postText('{"jsonrpc":')).body).toMatchObject({ id: null, error: { code: -32700 } });
  });

  test.each([
    null,
    5,
    [],
    {},
    { jsonrpc: '1.0', method: 'mock_status' },
    { jsonrpc: '2.0', method: 1 },
    { jsonrpc: '2.0', method: 'mock_status', params: 'text' },
    { jsonrpc: '2.0', method: 'mock_status', id: {} },
  ])('%j is an invalid request', async (body) => {
    expect(await post(body)).toMatchObject({ id: null, error: { code: -32600 } });
  });

  test.each(['sui_nothing', 'toString', '__proto__'])('%s is not a method', async (method) => {
    expect(await errorOf(method)).toEqual({
      code: -32601,
      message: 'Method not found',
      data: expect.any(String),
    });
  });

  test('a notification runs and gets no reply, even when it fails', async () => {
    const before = await node.call('sui_getLatestCheckpointSequenceNumber');
    const notifications = ['mock_createCheckpoint', 'sui_getObject', 'sui_nothing'].map((method) => ({
      jsonrpc: '2.0',
      method,
    }));
    expect((await postText(JSON.stringify(notifications))).text).toBe('');
    expect(await node.call('sui_getLatestCheckpointSequenceNumber')).toBe(String(Number(before) + 1));
  });

  test('a batch of one is answered with an array', async () => {
    expect(await post([request('suix_getReferenceGasPrice')])).toEqual([
      { jsonrpc: '2.0', id: 1, result: '1000' },
    ]);
  });

  test('a batch runs in order, and one bad call spoils no other', async () => {
    const owner = long('0xba7c');
    const replies = await post([
      request('mock_fund', [owner, 5]),
      null,
      request('suix_getBalance', [owner], 2),
    ]);
    expect(replies).toMatchObject([
      { id: 1 },
      { id: null, error: { code: -32600 } },
      { id: 2, result: { totalBalance: '5' } },
    ]);
  });
});

describe('parameters', () => {
  test('go by position, or by name in either case, also under an alias', async () => {
    const options = { showType: true };
    const expected = { result: { data: { objectId: long('0x6'), type: '0x2::clock::Clock' } } };
    expect(await post(request('sui_getObject', ['0x6', options, 'ignored']))).toMatchObject(expected);
    expect(await post(request('sui_getObject', { object_id: '0x6', options }))).toMatchObject(expected);
    expect(await post(request('getObject', { objectId: long('0x6').slice(2), options }))).toMatchObject(
      expected,
    );
  });

  test.each([
    ['sui_getObject', [], 'object_id is missing'],
    ['sui_getObject', ['6'], 'object_id must be an ID as 0x and up to 64 hex digits'],
    ['sui_getObject', ['0x6', { showType: 'yes' }], 'options.showType must be boolean'],
    ['suix_getBalance', ['0x2'], 'owner must be an address of exactly 64 hex digits'],
    [
      'suix_getOwnedObjects',
      [long('0x2'), { filter: { Colour: 'red' } }],
      'query.filter.Colour is not one of MatchAll',
    ],
    ['suix_getOwnedObjects', [long('0x2'), { filter: { StructType: 'coin' } }], 'Invalid type "coin"'],
    ['sui_getTransactionBlock', ['z'.repeat(44)], 'is not a digest of 32 bytes'],
    ['sui_dryRunTransactionBlock', ['***'], 'tx_bytes must be padded base64'],
    ['suix_getCommitteeInfo', ['18446744073709551616'], 'does not fit in 64 bits'],
  ])('%s %j is refused with its cause', async (method, params, cause) => {
    expect(await errorOf(method, params)).toEqual({
      code: -32602,
      message: 'Invalid params',
      data: expect.stringContaining(cause),
    });
  });

  test('a control names the cause in its message, and takes its object as named parameters', async () => {
    expect((await errorOf('mock_fund', [long('0x1')])).message).toBe('Invalid params: amount is missing');
    await post(request('mock_injectFault', { method: 'sui_getObject', error: 'Busy' }));
    expect(await errorOf('getObject', ['0x6'])).toEqual({ code: -32050, message: 'Busy' });
    expect(await errorOf('getObject', ['0x6'])).toBeUndefined();
  });

  test('bytes that are not a transaction are a deserialization error', async () => {
    expect(await errorOf('sui_executeTransactionBlock', ['AA==', []])).toEqual({
      code: -32602,
      message: 'Deserialization error: unexpected end of input',
    });
  });

  test('a u64 that Sui writes as a number keeps every digit', async () => {
    const { text } = await postText(
      JSON.stringify(request('sui_tryGetPastObject', ['0x2', '18446744073709551615'])),
    );
    expect(text).toContain('"asked_version":18446744073709551615,');
  });
});

describe('limits', () => {
  test('a batch has at most 1000 calls', async () => {
    const batch = (size: number) =>
      Array.from({ length: size }, (_, id) => request('suix_getReferenceGasPrice', [], id));
    expect(await post(batch(1000))).toHaveLength(1000);
    expect(await post(batch(1001))).toMatchObject({ id: null, error: { code: -32010 } });
  });

  test('once the replies of a batch are too long, its other calls do not run', async () => {
    const heavy = request('sui_multiGetObjects', [Array(50).fill('0x2'), { showBcs: true }]);
    const before = await node.call('sui_getLatestCheckpointSequenceNumber');
    const replies = await post([...Array(40).fill(heavy), request('mock_createCheckpoint')]);
    expect(replies[0].result).toHaveLength(50);
    expect(replies.at(-1).error.code).toBe(-32011);
    expect(await node.call('sui_getLatestCheckpointSequenceNumber')).toBe(before);
  });

  test('deep nesting is refused', async () => {
    const filter = `${'{"MatchAll":['.repeat(50_000)}${']}'.repeat(50_000)}`;
    const body = `{"jsonrpc":"2.0","id":1,"method":"suix_getOwnedObjects","params":["${long('0x1')}",{"filter":${filter}}]}`;
    expect((await postText(body)).body.error).toMatchObject({
      code: -32602,
      data: expect.stringContaining('128 levels'),
    });
  });

  test('a filter has at most 1000 conditions', async () => {
    const filter = { MatchAny: Array(1000).fill({ Version: '1' }) };
    expect((await errorOf('suix_getOwnedObjects', [long('0x1'), { filter }])).message).toContain(
      'at most 1000 conditions',
    );
  });
});

test('a bug of the node is reported to its log and answered as an internal error', async () => {
  const settings = readOptions({});
  const instance = await openInstance(settings);
  const { endpoints, close } = await serve(instance, settings);
  const reported: unknown[] = [];
  const bug = new TypeError('broken');
  instance.node.on('internalError', (error) => reported.push(error));
  instance.node.ledger.getTombstone = () => {
    throw bug;
  };
  const reply = await post(request('sui_getObject', ['0xdead']), endpoints.url);
  await close();
  expect(reply.error).toEqual({ code: -32603, message: 'Internal error in sui-mock-node: broken' });
  expect(reported).toEqual([bug]);
});
