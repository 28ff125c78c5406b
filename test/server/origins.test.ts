import { once } from 'node:events';
import { connect } from 'node:http2';
import supertest from 'supertest';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { openRpcDocument } from '../../server/json-rpc/document.js';
import { readOptions } from '../../server/options.js';
import { originCheck } from '../../server/origins.js';
import { failureOf, grpcClient } from '../grpc/support.js';
import { useNode } from '../support/node.js';

const PUBLIC = 'https://shop.example.com';
const REFUSAL = { code: -32012, message: expect.stringContaining(`--allow-origin ${PUBLIC}`) };

const isLetIn = (origin: string, ...allowOrigin: string[]) =>
  originCheck(readOptions({ allowOrigin }).allowOrigin)(origin) === undefined;

describe('the rule', () => {
  test.each([
    ...[
      'localhost:3000',
      'localhost.',
      'x.localhost',
      '127.0.0.1',
      '127.8.9.1:80',
      '[::1]:5173',
      '0.0.0.0:8000',
    ],
    ...['10.1.2.3', '172.16.0.1', '172.31.255.255', '192.168.1.20:3000', '169.254.1.1', '100.101.102.103'],
    ...['[fd00::1]', '[fe80::1]', '[::ffff:c0a8:114]'],
    ...['sui', 'sui:9000', 'app.test', 'a.b.example', 'mac.local', 'host.docker.internal', 'nas.home.arpa'],
  ])('lets in http://%s', (host) => {
    expect([isLetIn(`http://${host}`), isLetIn(`https://${host}`)]).toEqual([true, true]);
  });

  test.each([
    'chrome-extension://opcgpfmipidbgpenhmajoajpbobppdil',
    'moz-extension://0c7b5a5e-1111-4222-8333-444455556666',
    'safari-web-extension://0C7B5A5E-1111-4222-8333-444455556666',
    'tauri://localhost',
  ])('lets in %s', (origin) => expect(isLetIn(origin)).toBe(true));

  test.each([
    ...[
      PUBLIC,
      'http://example.com',
      'https://app.dev',
      'https://test.com',
      'https://a.contest',
      'http://ai.',
    ],
    ...['http://localhost.example.com', 'http://127.0.0.1.example.com', 'http://10.example.com'],
    ...[
      'http://172.15.0.1',
      'http://172.32.0.1',
      'http://192.169.0.1',
      'http://100.128.0.1',
      'http://203.0.113.9',
    ],
    ...['http://[2001:db8::1]', 'http://[::ffff:cb00:7109]', 'http://3405803785', 'http://x.arpa'],
    ...['null', 'file://', 'ipfs://bafybeigdyrzt', 'localhost', 'http://localhost@example.com'],
    ...[`http://localhost, ${PUBLIC}`, `${PUBLIC}, http://localhost`, `${PUBLIC}/.localhost`],
  ])('refuses %s', (origin) => expect(isLetIn(origin)).toBe(false));

  test.each([
    [
      'https://shop.example.com',
      [PUBLIC],
      ['http://shop.example.com', `${PUBLIC}:8443`, `${PUBLIC}.example.net`],
    ],
    ['HTTPS://Shop.Example.com:443/cart?x=1', [PUBLIC], ['https://a.shop.example.com']],
    [
      ' "shop.example.com/" ',
      [PUBLIC, 'http://shop.example.com'],
      [`${PUBLIC}:8443`, 'ipfs://shop.example.com'],
    ],
    ['shop.example.com:443', [PUBLIC], ['http://shop.example.com']],
    [
      'https://*.example.com',
      [PUBLIC, 'https://a.b.example.com'],
      ['https://example.com', 'https://badexample.com'],
    ],
    ['https://bücher.example.com', ['https://xn--bcher-kva.example.com'], [PUBLIC]],
    ['null', ['null'], [PUBLIC, 'http://null.example.com']],
    ['*', [PUBLIC, 'null'], []],
  ])('--allow-origin %s', (flag, letIn, refused) => {
    expect([...letIn, ...refused].filter((origin) => isLetIn(origin, flag))).toEqual(letIn);
  });

  test.each([
    '',
    'https://',
    'https://a*.example.com',
    'a.com,b.com',
    'a.com b.com',
    'https://me@a.com',
    'a.com:*',
  ])('--allow-origin %j is an error', (allowOrigin) =>
    expect(() => readOptions({ allowOrigin })).toThrow('allowOrigin must be an origin'),
  );
});

describe('a public page', () => {
  const node = useNode({ frozenClock: true, allowOrigin: 'https://friend.example.com' });
  const request = (method: string, params: object = []) => ({ jsonrpc: '2.0', id: method, method, params });
  const post = async (body: object, origin = PUBLIC, path = '/') =>
    (await supertest(node.url).post(path).set('origin', origin).type('text/plain').send(JSON.stringify(body)))
      .body;

  test("is refused every method but Sui's own and their aliases", async () => {
    const before = await node.status();
    const names = openRpcDocument().methods.map(({ name }) => name);
    const replies = await Promise.all(names.map((name) => post(request(name))));
    const refused = replies.filter(({ error }) => error?.code === REFUSAL.code).map(({ id }) => id);
    expect(refused).toEqual(names.filter((name) => name.startsWith('mock_')));
    expect(refused).toContain('mock_reset');
    expect(await node.status()).toEqual(before);
  });

  test('on every path, in a batch, as a notification and as a plain transaction', async () => {
    const before = await node.status();
    const plain = { sender: '0xb0b', commands: [{ splitCoins: { coin: 'gas', amounts: [1] } }] };
    const batch = [
      request('sui_getChainIdentifier'),
      request('mock_advanceEpoch'),
      { ...request('mock_advanceEpoch'), id: undefined },
      request('executeTransaction', plain),
      request('executeTransaction', [plain]),
      request('getObject', ['0x6']),
    ];
    for (const path of ['/', '/?a=b', '/json-rpc']) {
      expect(await post(batch, PUBLIC, path)).toMatchObject([
        { result: node.chainId },
        ...Array(3).fill({ error: REFUSAL }),
        { result: { data: {} } },
      ]);
    }
    expect(await node.status()).toEqual(before);
  });

  test('on a WebSocket, where it can still subscribe', async () => {
    const socket = new WebSocket(node.wsUrl, { origin: PUBLIC });
    onTestFinished(() => socket.terminate());
    await once(socket, 'open');
    socket.send(JSON.stringify([request('mock_reset'), request('suix_subscribeEvent', [{ All: [] }])]));
    const [reply] = await once(socket, 'message');
    expect(JSON.parse(reply)).toMatchObject([{ error: REFUSAL }, { result: expect.any(Number) }]);
  });

  test("by the forking service, on gRPC-Web and on HTTP/2, and not by Sui's services", async () => {
    const before = await node.status();
    const client = grpcClient(node);
    const options = { meta: { origin: PUBLIC } };
    const failure = await failureOf(client.forkingService.advanceCheckpoint({}, options));
    expect(failure).toMatchObject({ code: 'PERMISSION_DENIED', message: REFUSAL.message });
    expect((await client.ledgerService.getServiceInfo({}, options)).response.epoch).toBe(
      BigInt(before.epoch),
    );

    const session = connect(node.url);
    onTestFinished(() => session.destroy());
    const stream = session.request({
      ':method': 'POST',
      ':path': '/sui.forking.v1alpha.ForkingService/AdvanceClock',
      'content-type': 'application/grpc',
      origin: PUBLIC,
    });
    const [trailers] = await once(stream.end(Buffer.alloc(5)).resume(), 'trailers');
    expect(trailers['grpc-status']).toBe('7');
    expect(await node.status()).toEqual(before);
  });

  test('can use the faucet and GraphQL, as on Sui', async () => {
    const gift = { FixedAmountRequest: { recipient: node.accounts[0].address } };
    const from = (path: string) => supertest(node.url).post(path).set('origin', PUBLIC);
    expect((await from('/v2/gas').send(gift)).body.status).toBe('Success');
    expect((await from('/graphql').send({ query: '{ epoch { epochId } }' })).body.data.epoch).toEqual({
      epochId: 0,
    });
  });

  test('does not use up a fault', async () => {
    await node.injectFault({ method: 'mock_snapshot', error: 'Injected' });
    expect((await post(request('mock_snapshot'))).error).toEqual(REFUSAL);
    await expect(node.snapshot()).rejects.toThrow('Injected');
  });

  test('is let in once its origin is allowed', async () => {
    expect((await post(request('mock_advanceEpoch'), 'https://friend.example.com')).result.epoch).toBe('1');
  });
});
