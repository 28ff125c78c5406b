import { once } from 'node:events';
import { connect } from 'node:http2';
import { expect, onTestFinished, test } from 'vitest';
import { framesOf, grpcClient, mask } from '../grpc/support.js';
import { long } from '../json-rpc/showcase.js';
import { cappedNode, MIB, request } from './capped-node.js';

const codeOf = (call: PromiseLike<unknown>) =>
  call.then(
    () => 'OK',
    (error) => error.code,
  );

test('each limit of a gRPC request holds exactly', async () => {
  const node = await cappedNode();
  const { ledgerService } = grpcClient(node);
  const { digest } = await node.call('mock_fund', node.me, '1');
  const limits: [most: number, call: (size: number) => PromiseLike<unknown>, inside: string, past: string][] =
    [
      // The field's tag and length take five bytes.
      [
        4 * MIB,
        (size) => ledgerService.getObject({ objectId: 'z'.repeat(size - 5) }),
        'INVALID_ARGUMENT',
        'OUT_OF_RANGE',
      ],
      [
        1000,
        (size) => ledgerService.batchGetObjects({ requests: Array(size).fill({ objectId: long('0x5') }) }),
        'OK',
        'INVALID_ARGUMENT',
      ],
      [
        200,
        (size) => ledgerService.batchGetTransactions({ digests: Array(size).fill(digest) }),
        'OK',
        'INVALID_ARGUMENT',
      ],
    ];
  for (const [most, call, inside, past] of limits)
    expect([await codeOf(call(most)), await codeOf(call(most + 1))]).toEqual([inside, past]);
  await node.expectWell();
});

test('a gRPC page has its usual size, and never more than its largest', async () => {
  const node = await cappedNode();
  const { ledgerService, stateService } = grpcClient(node);
  const owner = long('0xb0b');
  const { call } = await node.publish('programs');
  for (let round = 0; round < 3; round++)
    await node.execute((tx) => {
      const coins = tx.splitCoins(tx.gas, Array(400).fill(tx.pure.u64(1)));
      tx.transferObjects(
        Array.from({ length: 400 }, (_, index) => coins[index]),
        owner,
      );
    });
  await node.execute((tx) => call(tx, 'bulk::tick', [1024]));
  await node.post(Array(501).fill(request('mock_fund', node.me, '1')));

  const owned = async (pageSize?: number) =>
    (await stateService.listOwnedObjects({ owner, pageSize })).response.objects.length;
  const listed = (method: string, item: string) => async (limit?: number) =>
    (await framesOf<object>(ledgerService[method]({ options: { limit } }))).filter((frame) => frame[item])
      .length;
  const pages: [usual: number, most: number, count: (size?: number) => Promise<number>][] = [
    [50, 1000, owned],
    [10, 100, listed('listCheckpoints', 'checkpoint')],
    [50, 500, listed('listTransactions', 'transaction')],
    [50, 1000, listed('listEvents', 'event')],
  ];
  for (const [usual, most, count] of pages)
    expect([await count(), await count(most), await count(2 ** 32 - 1)]).toEqual([usual, most, most]);
  await node.expectWell();
});

test('a gRPC client may have 1024 subscriptions, and an open reflection request holds only a small message', async () => {
  const node = await cappedNode();
  const sessions = [connect(node.url), connect(node.url)].map((session) => session.on('error', () => {}));
  onTestFinished(() => sessions.forEach((session) => void session.destroy()));
  const open = (path: string, index = 0) =>
    sessions[index % 2]
      .request({ ':method': 'POST', ':path': path, 'content-type': 'application/grpc' })
      .on('error', () => {})
      .resume();
  const subscribe = (_?: unknown, index = 0) =>
    open('/sui.rpc.v2.SubscriptionService/SubscribeCheckpoints', index).end(Buffer.alloc(5));
  const ended: unknown[] = [];
  await Promise.all(
    Array.from({ length: 1024 }, subscribe).map((stream) =>
      once(
        stream.on('trailers', (each) => ended.push(each)),
        'response',
      ),
    ),
  );
  expect((await once(subscribe(), 'trailers'))[0]['grpc-status']).toBe('14');
  expect(ended).toEqual([]);

  const reflection = open('/grpc.reflection.v1.ServerReflection/ServerReflectionInfo');
  reflection.write(Buffer.concat([Buffer.of(0, 0, 1, 0, 0), Buffer.alloc(20_000)]));
  expect(decodeURI((await once(reflection, 'trailers'))[0]['grpc-message'])).toMatch(/may have 16384 bytes$/);

  await node.call('mock_injectFault', { method: 'GetServiceInfo', drop: true });
  open('/sui.rpc.v2.LedgerService/GetServiceInfo').end(Buffer.alloc(5));
  await new Promise((resolve) => sessions[0].on('close', resolve));
});

test('each limit of a GraphQL request holds exactly', async () => {
  const node = await cappedNode();
  const codeOfQuery = async (query: string) => {
    const reply: any = await (
      await fetch(node.ready.graphqlUrl, { method: 'POST', body: JSON.stringify({ query }) })
    ).json();
    return reply.errors?.[0].extensions.code;
  };
  const aliases = (size: number, field: string) =>
    Array.from({ length: size }, (_, index) => `a${index}:${field}`).join(' ');
  const limits: [most: number, query: (size: number) => string, code?: string][] = [
    [
      20,
      (size) =>
        `{ checkpoint { ${'query { checkpoint { '.repeat(8)} ${size === 20 ? 'query { epoch { epochId } }' : 'query { checkpoint { epoch { epochId } } }'} ${'}'.repeat(18)}`,
    ],
    [300, (size) => `{ ${aliases(size, '__typename')} }`],
    [5000, (size) => '{ chainIdentifier }'.padEnd(size - '{"query":""}'.length)],
    [50, (size) => `{ checkpoints(first: ${size}) { nodes { digest } } }`],
    [200, (size) => `{ multiGetCheckpoints(keys: [${Array(size).fill(0)}]) { digest } }`],
    [
      21,
      (size) => `{ ${aliases(size, 'objects(filter:{type:"0x2"}){nodes{version}}')} }`,
      'RESOURCE_EXHAUSTED',
    ],
  ];
  for (const [most, query, code = 'GRAPHQL_VALIDATION_FAILED'] of limits)
    expect([most, await codeOfQuery(query(most)), await codeOfQuery(query(most + 1))]).toEqual([
      most,
      undefined,
      code,
    ]);
  await node.expectWell();
});

test('a thousand copies of a package pass the limit of a reply in both', async () => {
  const node = await cappedNode();
  const requests = Array(1000).fill({ objectId: long('0x2') });
  expect(await codeOf(grpcClient(node).ledgerService.batchGetObjects({ requests, ...mask('bcs') }))).toBe(
    'RESOURCE_EXHAUSTED',
  );

  const copies = Array.from({ length: 50 }, (_, index) => `a${index}: objectBcs`).join(' ');
  const query = `{ multiGetObjects(keys: [${Array(200).fill('{address:"0x2"}')}]) { ${copies} } }`;
  const reply: any = await (
    await fetch(node.ready.graphqlUrl, { method: 'POST', body: JSON.stringify({ query }) })
  ).json();
  expect(reply.errors[0].extensions.code).toBe('RESOURCE_EXHAUSTED');
  await node.expectWell();
});
