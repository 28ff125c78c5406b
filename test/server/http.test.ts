import { once } from 'node:events';
import { connect as connectHttp2 } from 'node:http2';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { FaucetRateLimitError, requestSuiFromFaucetV2 } from '@mysten/sui/faucet';
import { getFaucetRequestStatus, requestSuiFromFaucetV0, requestSuiFromFaucetV1 } from 'sui-v1/faucet';
import request from 'supertest';
import { describe, expect, test } from 'vitest';
import { MAX_BODY_BYTES } from '../../server/http/wire.js';
import { useNode } from '../support/node.js';

const node = useNode();
const GAS_PRICE_CALL = JSON.stringify({
  jsonrpc: '2.0',
  id: 1,
  method: 'suix_getReferenceGasPrice',
  params: [],
});

describe('the faucet', () => {
  const address = (digit: string) => `0x${digit.repeat(64)}`;
  const coinsOf = async (owner: string) => (await node.client.getCoins({ owner })).data;
  const fiveCoins = new Array(5).fill(expect.objectContaining({ amount: 200_000_000_000 }));

  test('gives five coins of 200 SUI, which are there when it answers', async () => {
    const { coins_sent } = await requestSuiFromFaucetV2({ host: node.faucetUrl, recipient: address('1') });
    expect(coins_sent).toEqual(fiveCoins);
    expect((await coinsOf(address('1'))).map((coin) => coin.coinObjectId).sort()).toEqual(
      coins_sent!.map(({ id }) => id).sort(),
    );
  });

  test('speaks its two older forms', async () => {
    const host = node.faucetUrl;
    expect((await requestSuiFromFaucetV0({ host, recipient: address('2') })).transferredGasObjects).toEqual(
      fiveCoins,
    );
    const { task } = await requestSuiFromFaucetV1({ host, recipient: address('2') });
    expect((await getFaucetRequestStatus({ host, taskId: task! })).status).toEqual({
      status: 'SUCCEEDED',
      transferred_gas_objects: { sent: fiveCoins },
    });
    expect(await coinsOf(address('2'))).toHaveLength(10);
  });

  test('serves many requests at once', async () => {
    await Promise.all(
      Array.from({ length: 10 }, () =>
        requestSuiFromFaucetV2({ host: node.faucetUrl, recipient: address('3') }),
      ),
    );
    expect(await coinsOf(address('3'))).toHaveLength(50);
  });

  test('names what is wrong with a request, and takes faults', async () => {
    await expect(requestSuiFromFaucetV2({ host: node.faucetUrl, recipient: 'bob' })).rejects.toThrow(
      '64 hex digits, not "bob"',
    );
    await request(node.url)
      .post('/gas')
      .send('{')
      .expect(400, /not JSON/);
    await node.injectFault({ method: 'faucet', error: { code: 429, message: 'Slow down' } });
    await expect(requestSuiFromFaucetV2({ host: node.faucetUrl, recipient: address('4') })).rejects.toThrow(
      FaucetRateLimitError,
    );
  });
});

test('/health answers', () =>
  request(node.url).get('/health').expect(200, { status: 'ok', chainId: node.chainId }));

test('any page may call, with any headers', async () => {
  await request(node.url)
    .options('/')
    .set({
      origin: 'http://localhost:5173',
      'access-control-request-headers': 'client-sdk-type,content-type',
    })
    .expect(204)
    .expect('access-control-allow-origin', '*')
    .expect('access-control-allow-headers', 'client-sdk-type,content-type');
  await request(node.url)
    .post('/?key=1')
    .type('json')
    .send(GAS_PRICE_CALL)
    .expect(200, /"1000"/)
    .expect('access-control-allow-origin', '*');
});

test('an unknown path or a wrong method is named', async () => {
  await request(node.url).get('/nothing').expect(404, { error: 'Nothing is served at /nothing' });
  await request(node.url).get('/%zz').expect(404);
  await request(node.url).get('/v2/gas').expect(405).expect('allow', 'POST');
});

test('a body past the limit is refused', async () => {
  const response = await fetch(node.url, { method: 'POST', body: Buffer.alloc(MAX_BODY_BYTES + 1) });
  expect([response.status, ((await response.json()) as any).error.message]).toEqual([
    413,
    'Request is too big',
  ]);
});

test('the same port speaks cleartext HTTP/2', async () => {
  const session = connectHttp2(node.url);
  expect(
    JSON.parse(await text(session.request({ ':method': 'POST', ':path': '/' }).end(GAS_PRICE_CALL))).result,
  ).toBe('1000');
  session.close();
});

test('connections that send nothing, or nonsense, do no harm', async () => {
  for (const opening of ['', 'P', 'nonsense\r\n\r\n', 'PRI * HTTP/2.0\r\n\r\nnonsense']) {
    await once(
      connect(Number(new URL(node.url).port), '127.0.0.1')
        .end(opening)
        .resume(),
      'close',
    ).catch(() => {});
  }
  await request(node.url).get('/health').expect(200);
});
