import { existsSync } from 'node:fs';
import { Ed25519Keypair } from '@mysten/sui/keypairs/ed25519';
import { Transaction } from '@mysten/sui/transactions';
import { describe, expect, test } from 'vitest';
import { failureOf, grpcClient } from '../grpc/support.js';
import { pay, SOMEONE } from '../support/counter.js';
import { startTestNode, type TestNode } from '../support/node.js';
import {
  type Behaviour,
  cutOff,
  silence,
  startGateway,
  status,
  withoutLists,
  withoutObjects,
} from './gateway.js';
import { folderForTest, graphql, STILL, useNetwork } from './support.js';

const network = useNetwork();
/** Pauses double from a 120th of this, and one try may take a quarter. */
const HURRIED = { forkTimeoutMs: 12_000 };
const newAddress = () => new Ed25519Keypair().toSuiAddress();

const readDepot = async ({ client }: TestNode) =>
  (await client.getObject({ id: network.depot.id })).data?.objectId;

function answering(json: unknown): Behaviour {
  return () => json;
}

describe('a passing fault is tried again', () => {
  test.each([
    ['429s and 503s', [status(429), status(503)]],
    ['a cut connection', [cutOff]],
    ['a time-out', [silence]],
    ['a page that is not JSON', [status(200, {}, '<html>')]],
    [
      'an internal error',
      [
        answering({
          data: null,
          errors: [{ message: 'Oops', extensions: { code: 'INTERNAL_SERVER_ERROR' } }],
        }),
      ],
    ],
    ['a replica that lags', [answering({ data: { checkpoint: null } })]],
  ])('%s', async (_, faults) => {
    const { gateway, depot } = network;
    const fork = await network.fork(HURRIED);
    gateway.next(...faults);
    const requests = await gateway.count(async () => expect(await readDepot(fork)).toBe(depot.id));
    expect(requests).toBe(faults.length + 1);
  });

  test('no sooner than Retry-After says', async () => {
    const { gateway, depot } = network;
    const fork = await network.fork(HURRIED);
    const refused = new Promise<void>((resolve) =>
      gateway.next((exchange) => {
        status(429, { 'retry-after': '1' })(exchange);
        resolve();
      }),
    );
    const first = readDepot(fork);
    await refused;
    const [{ at: refusedAt }] = gateway.requests.slice(-1);
    await first;
    await fork.client.getObject({ id: depot.packageId });
    // A timer may fire a millisecond early.
    for (const { at } of gateway.requests.slice(-2)) expect(at - refusedAt).toBeGreaterThanOrEqual(998);
  });
});

describe('a lasting fault refuses that request with its cause', () => {
  test.each([
    [status(429, {}, 'slow down'), /answered HTTP 429: slow down \(tried 5 times\)/, 5],
    [
      status(429, { 'retry-after': '3600' }),
      /HTTP 429, and asks for a wait of 3600 s; a request may wait 12 s/,
      1,
    ],
    [status(401, {}, 'no key'), /answered HTTP 401: no key$/, 1],
    [status(302, { location: '/elsewhere' }), /answered HTTP 302$/, 1],
    [
      answering({ data: { checkpoint: { digest: 'other', query: {} } } }),
      /another checkpoint \d+ than was forked/,
      1,
    ],
    [withoutObjects, /it has pruned the objects of checkpoint \d+/, 1],
  ] as const)('%#', async (fault, cause, tries) => {
    const { gateway } = network;
    const fork = await network.fork(HURRIED);
    gateway.behaviour = fault;
    expect(await gateway.count(() => expect(readDepot(fork)).rejects.toThrow(cause))).toBe(tries);
  });

  test('within the time limit, when the upstream never answers', async () => {
    const forkCache = folderForTest();
    await network.fork({ forkCache });
    const fork = await network.fork({ forkCache, forkTimeoutMs: 3000 });
    network.gateway.behaviour = silence;
    await expect(readDepot(fork)).rejects.toThrow(/timed out after .*a request may wait 3 s|took too long/);
  });

  test('on every transport, and in the library', async () => {
    const { gateway, depot } = network;
    const fork = await network.fork();
    gateway.behaviour = status(403, {}, 'quota');
    const message = expect.stringMatching(/The upstream http:\/\/127\.0\.0\.1:\d+ answered HTTP 403: quota$/);
    await expect(readDepot(fork)).rejects.toMatchObject({ code: -32050, message });
    const call = grpcClient(fork).ledgerService.batchGetObjects({ requests: [{ objectId: depot.id }] });
    const { code, message: text } = await failureOf(call);
    expect({ code, message: decodeURIComponent(text) }).toEqual({ code: 'UNAVAILABLE', message });
    expect(await graphql(fork, `{ object(address: "${depot.id}") { version } }`)).toMatchObject({
      data: null,
      errors: [{ message }],
    });
    await expect(fork.runAs(SOMEONE, depot.count([1]))).rejects.toMatchObject({ message });
    await expect(fork.latestObject(SOMEONE, 'Item')).rejects.toMatchObject({ message });
  });

  test('and changes nothing, even where only the reply was left to fetch for', async () => {
    const { gateway, depot, upstream } = network;
    const [sender] = upstream.accounts.slice(-1).map(({ address }) => address);
    const forkCache = folderForTest();
    const fork = await network.fork({ forkCache, autoImpersonate: true });
    const tx = new Transaction();
    tx.setSender(sender);
    tx.setGasBudget(1e9);
    depot.call(tx, 'put', depot.id, 5, 1);
    const bytes = await tx.build({ client: fork.client });
    const before = await fork.status();
    const send = () =>
      fork.client.executeTransactionBlock({
        transactionBlock: bytes,
        signature: [],
        options: { showEffects: true },
      });
    gateway.behaviour = status(403);
    await expect(send()).rejects.toThrow('HTTP 403');
    expect(await fork.status()).toEqual(before);

    gateway.restore();
    await fork.client.dryRunTransactionBlock({ transactionBlock: bytes });
    const mutation = `mutation { executeTransaction(transactionDataBcs: "${Buffer.from(bytes).toString('base64')}", signatures: []) {
      effects { objectChanges { nodes { outputState { asMoveObject { contents { display { output } } } } } } } } }`;
    const mutate = async () =>
      (
        await fetch(fork.graphqlUrl, { method: 'POST', body: JSON.stringify({ query: mutation }) })
      ).json() as any;
    gateway.behaviour = status(403);
    expect((await mutate()).errors[0].message).toContain('HTTP 403');
    expect(await fork.status()).toEqual(before);

    // Had the failure been kept as the absence of the entry, this would add it anew.
    gateway.restore();
    expect((await send()).effects).toMatchObject({ status: { status: 'success' }, mutated: { length: 3 } });
  });

  test('and is not kept as absence', async () => {
    const { gateway, depot } = network;
    const forkCache = folderForTest();
    const fork = await network.fork({ forkCache });
    const hollow: Behaviour = async ({ forward }) => {
      const reply = await forward();
      reply.data.checkpoint.query.f0[0].objectBcs = null;
      return reply;
    };
    const failed: Behaviour = async ({ forward }) => {
      const reply = await forward();
      reply.data.checkpoint.query.f0[0] = null;
      return { ...reply, errors: [{ message: 'No', path: ['checkpoint', 'query', 'f0', 0] }] };
    };
    for (const fault of [withoutObjects, hollow, failed, status(403)]) {
      gateway.next(fault);
      await expect(readDepot(fork)).rejects.toThrow('The upstream');
      await expect(readDepot(await network.fork({ forkCache, forkOffline: true }))).rejects.toThrow(
        'its cache lacks',
      );
    }
    expect(await readDepot(fork)).toBe(depot.id);
  });

  test('and a request that waits ends with the node', async () => {
    const fork = await network.fork();
    const held = network.gateway.hold();
    const waiting = fork.latestObject(SOMEONE, 'Item');
    await held;
    await fork.close();
    await expect(waiting).rejects.toThrow('the node is closing');
  });
});

describe('a pruned checkpoint', () => {
  test('is refused at the start, and later for what is not cached', async () => {
    const upstream = await startTestNode({ ...STILL, keepCheckpoints: 2 });
    const gateway = await startGateway(upstream);
    const [{ objectId: early }, { objectId: late }] = [
      await upstream.fund(SOMEONE, 1),
      await upstream.fund(SOMEONE, 2),
    ];
    const forkCache = folderForTest();
    const options = { fork: gateway.url, forkCache, ...HURRIED };
    const fork = await network.fork(options);
    const forkCheckpoint = Number((await fork.status()).forkedAtCheckpoint);
    await fork.client.getObject({ id: early });
    await upstream.createCheckpoint(5);

    await expect(fork.client.getObject({ id: late })).rejects.toThrow(
      `no longer has checkpoint ${forkCheckpoint}`,
    );
    const cached = await network.fork({ ...options, forkCheckpoint });
    expect((await cached.client.getObject({ id: early })).data!.objectId).toBe(early);
    const dataDir = `${folderForTest()}/chain`;
    await expect(network.fork({ fork: gateway.url, forkCheckpoint, dataDir })).rejects.toThrow(
      `has pruned checkpoint ${forkCheckpoint}: fork a later one, up to ${forkCheckpoint + 5}`,
    );
    expect(existsSync(`${dataDir}/chain.mdb`)).toBe(false);
    await expect(network.fork({ fork: gateway.url, forkCheckpoint: 99 })).rejects.toThrow(
      'has no checkpoint 99 yet',
    );
    await upstream.close();
    await gateway.close();
  });

  test('whose lists are gone still serves objects, coins, the accounts and new addresses', async () => {
    const { gateway, depot, upstream } = network;
    const veteran = newAddress();
    await upstream.fund(veteran, 5);
    gateway.behaviour = withoutLists;
    const forkCache = folderForTest();
    const newcomer = newAddress();
    for (const forkOffline of [false, true]) {
      const fork = await network.fork({ forkCache, forkOffline });
      expect(network.warnings.join()).toContain('no longer lists objects');
      await fork.execute(depot.count([1, 2, 3]));
      await fork.execute(pay(newcomer, 7));
      await fork.fund(newcomer, 9, depot.gold);
      expect(
        (await fork.client.getAllBalances({ owner: newcomer })).map(({ totalBalance }) => totalBalance),
      ).toEqual(['7', '9']);
      expect(await fork.client.getCoinMetadata({ coinType: depot.gold })).toMatchObject({ symbol: 'GOLD' });
      expect(await fork.client.getTotalSupply({ coinType: depot.gold })).toEqual({ value: '9' });
      await expect(fork.client.getBalance({ owner: veteran })).rejects.toThrow(
        forkOffline ? 'its cache lacks' : /no longer keeps the objects of 0x\w+ .*as of checkpoint/,
      );
    }
  });
});

test.each([
  [answering({ jsonrpc: '2.0', error: { code: -32600 } }), 'speaks JSON-RPC at this URL'],
  [answering({ hello: 1 }), 'did not answer as GraphQL does'],
  [answering({ errors: [{ message: 'Unknown field "chainIdentifier"' }] }), 'may be no Sui GraphQL service'],
  [answering({ data: { chainIdentifier: '35834a8a' } }), 'its chain identifier is not a digest'],
])('a service that is not Sui’s GraphQL is refused at the start (%#)', async (fault, cause) => {
  network.gateway.behaviour = fault;
  await expect(network.fork()).rejects.toThrow(cause);
});
