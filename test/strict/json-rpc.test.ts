// The codes and texts are those of jsonrpsee, as Sui configures it.
import { expect, it } from 'vitest';
import { long } from '../json-rpc/showcase.js';
import { useNode } from '../support/node.js';

const node = useNode({ strict: true });
const CALL = { jsonrpc: '2.0', id: 1, method: 'suix_getReferenceGasPrice' };
const post = (body: unknown, type = 'application/json', url = node.url) =>
  fetch(url, { method: 'POST', headers: { 'content-type': type }, body: JSON.stringify(body) });
const errorOf = async (method: string, ...params: unknown[]) =>
  ((await (await post({ ...CALL, method, params })).json()) as any).error;

it('refuses a batch', async () => {
  expect(await (await post([CALL])).json()).toEqual({
    jsonrpc: '2.0',
    id: null,
    error: { code: -32005, message: 'Batched requests are not supported by this server' },
  });
});

it('runs no call without an ID', async () => {
  await post({ jsonrpc: '2.0', method: 'mock_advanceEpoch' });
  expect((await node.status()).epoch).toBe('0');
});

it.each([
  ['application/json', 200],
  ['Application/JSON;charset=UTF-8', 200],
  ['application/json; charset=latin1', 415],
  ['application/x-www-form-urlencoded', 415],
  ['text/plain', 415],
])('answers the content type %s with %i', async (type, status) => {
  expect((await post(CALL, type)).status).toBe(status);
});

it('has a faucet that takes only JSON', async () => {
  const gift = { FixedAmountRequest: { recipient: long('0xb0b') } };
  expect((await post(gift, 'text/plain', `${node.faucetUrl}/v2/gas`)).status).toBe(415);
  expect((await post(gift, 'application/json', `${node.faucetUrl}/v2/gas`)).status).toBe(200);
});

it.each<[string, (number: string | number) => unknown[], 'string' | 'number']>([
  ['sui_getCheckpoint', (id) => [id], 'string'],
  ['sui_getCheckpoints', (cursor) => [cursor, 1, false], 'string'],
  ['suix_queryTransactionBlocks', (Checkpoint) => [{ filter: { Checkpoint } }], 'string'],
  ['suix_queryEvents', (endTime) => [{ TimeRange: { startTime: '0', endTime } }], 'string'],
  ['suix_getOwnedObjects', (Version) => [long('0x1'), { filter: { MatchAny: [{ Version }] } }], 'string'],
  ['sui_tryMultiGetPastObjects', (version) => [[{ objectId: '0x5', version }]], 'string'],
  ['sui_tryGetPastObject', (version) => ['0x5', version], 'number'],
])('takes the 64-bit integer of %s in one form only', async (method, params, form) => {
  const [right, wrong] = form === 'string' ? ['1', 1] : [1, '1'];
  expect(await errorOf(method, ...params(right))).toBeUndefined();
  expect(await errorOf(method, ...params(wrong))).toMatchObject({
    code: -32602,
    data: expect.stringContaining(`must be a ${form}`),
  });
});

it.each([
  ['suix_subscribeEvent', { And: [{ All: [] }, { All: [] }] }],
  ['suix_subscribeEvent', { Any: [{ Package: '0x2' }] }],
  ['suix_subscribeEvent', { MoveEventField: { path: '/a', value: 1 } }],
  ['suix_subscribeEvent', { All: [{ Sender: long('0x1') }] }],
  ['suix_subscribeTransaction', { All: [] }],
  ['suix_subscribeTransaction', { Or: [{ FromAddress: long('0x1') }, { ToAddress: long('0x1') }] }],
])('refuses for %s the filter %j', async (method, filter) => {
  expect(await errorOf(method, filter)).toMatchObject({
    code: -32602,
    data: expect.stringMatching(/Sui (has no|takes All only)/),
  });
});

it('leaves the controls their lenient forms', async () => {
  expect(await errorOf('mock_fund', long('0xb0b'), 5)).toBeUndefined();
});
