import { SuiGraphQLClient } from '@mysten/sui/graphql';
import { Ed25519Keypair } from '@mysten/sui/keypairs/ed25519';
import { Transaction } from '@mysten/sui/transactions';
import { describe, expect, test } from 'vitest';
import { failureOf, framesOf, grpcClient } from '../grpc/support.js';
import { fieldsOf, pay, SOMEONE } from '../support/counter.js';
import { SHOW_ALL, type TestNode } from '../support/node.js';
import { folderForTest, graphql, useNetwork } from './support.js';

const network = useNetwork();
const newAddress = () => new Ed25519Keypair().toSuiAddress();
const TEN = Array.from({ length: 10 }, (_, key) => key);
const totalOf = ({ events }: any) => events[0].parsedJson.total;
const ownedIds = async ({ client }: TestNode, owner: string) =>
  (await client.getOwnedObjects({ owner })).data.map(({ data }) => data!.objectId);

describe('what users of other forks ran into', () => {
  test('children are fetched in the middle of execution', async () => {
    const { depot } = network;
    const fork = await network.fork();
    expect(totalOf(await fork.execute(depot.count([0, 9])))).toBe('209');
    await fork.execute((tx) => tx.transferObjects([depot.call(tx, 'unshelve', depot.id, 4)], SOMEONE));
    const [item] = await ownedIds(fork, SOMEONE);
    expect((await fieldsOf(fork, item)).weight).toBe('304');
    const absent = await fork.attempt(depot.count([10]));
    expect(absent.effects!.status.error).toMatch(/dynamic_field.*borrow_child_object.*, 1\)/);
  });

  test('a Bag entry can be read after it was removed and added again', async () => {
    const { call, id, tables } = network.depot;
    const fork = await network.fork();
    const read = async () => {
      const { data } = await fork.client.getDynamicFieldObject({
        parentId: tables[1],
        name: { type: 'u64', value: '2' },
      });
      return (data?.content as any)?.fields.value;
    };
    await fork.execute((tx) => call(tx, 'remove_thing', id, 2));
    expect(await read()).toBeUndefined();
    await fork.execute((tx) => call(tx, 'add_thing', id, 2, 7));
    expect(await read()).toBe('7');
    await fork.execute((tx) => call(tx, 'add_thing', id, 2, call(tx, 'remove_thing', id, 2)));
    await fork.execute((tx) => call(tx, 'thing', id, 2));
    expect(await read()).toBe('7');
  });

  test('the clock runs on from the checkpoint, and a field that is named by it is fetched once', async () => {
    const { depot, gateway, upstream } = network;
    const fork = await network.fork({ frozenClock: false, checkpointIntervalMs: 1 });
    const forkedAt = Number((await upstream.status()).timestampMs);
    await fork.client.getObject({ id: depot.id, options: { showContent: true } });
    const stamp = () => fork.runAs(SOMEONE, (tx) => depot.call(tx, 'stamp', depot.id, tx.object.clock()));
    await fork.fund(SOMEONE, 1e10);
    await fork.client.getBalance({ owner: SOMEONE });
    expect(await gateway.count(stamp)).toBeLessThanOrEqual(3);
    const now = Number((await fieldsOf(fork, '0x6')).timestamp_ms);
    expect(now).toBeGreaterThan(forkedAt);
    expect(now).toBeLessThan(forkedAt + 600_000);
    expect(Number((await fork.advanceClock(86_400_000)).timestampMs)).toBeGreaterThan(now + 86_399_999);
  });

  test.each([
    ['gRPC', grpcClient],
    ['GraphQL', ({ graphqlUrl }: TestNode) => new SuiGraphQLClient({ network: 'localnet', url: graphqlUrl })],
    ['JSON-RPC', ({ client }: TestNode) => client],
  ])('simulation, execution, balances and coins work cold over %s', async (_, connect) => {
    const { depot, upstream } = network;
    const holder = newAddress();
    await upstream.fund(holder, 70, depot.gold);
    const fork = await network.fork();
    const { core } = connect(fork);
    const transaction = new Transaction();
    transaction.setSender(fork.accounts[0].address);
    depot.count([1, 2])(transaction);
    const simulated = await core.simulateTransaction({ transaction, include: { events: true } });
    expect(Buffer.from(simulated.Transaction!.events[0].bcs).readBigUInt64LE()).toBe(203n);
    const executed = await core.signAndExecuteTransaction({ transaction, signer: fork.signers[0] });
    expect(executed.Transaction!.status.success).toBe(true);
    expect((await core.getBalance({ owner: holder, coinType: depot.gold })).balance.balance).toBe('70');
    expect((await core.listCoins({ owner: holder, coinType: depot.gold })).objects).toMatchObject([
      { balance: '70' },
    ]);
    expect((await core.listBalances({ owner: holder })).balances).toMatchObject([{ balance: '70' }]);
    expect((await core.getCoinMetadata({ coinType: depot.gold })).coinMetadata).toMatchObject({
      decimals: 6,
    });
  });

  test('the node serves others while it fetches, and does the waiting request once', async () => {
    const { depot, gateway } = network;
    const fork = await network.fork();
    await fork.client.getObject({ id: depot.id, options: { showContent: true } });
    const count = async () => Number(await fork.client.getTotalTransactionBlocks());
    const [before, held] = [await count(), gateway.hold()];
    const sender = fork.accounts[1].address;
    const waiting = fork.runAs(sender, (tx) => depot.call(tx, 'put', depot.id, 3, 1));
    const release = await held;
    expect((await fetch(`${fork.url}/health`)).status).toBe(200);
    expect(await count()).toBe(before);
    await fork.fund(sender, 1);
    release();
    expect((await waiting).effects!.status.status).toBe('success');
    expect(await count()).toBe(before + 2);
  });

  test('no query asks how far back the upstream reaches', async () => {
    const { depot, gateway } = network;
    const fork = await network.fork();
    await fork.execute(depot.count(TEN));
    await grpcClient(fork).ledgerService.getServiceInfo({});
    expect(gateway.requests.filter(({ query }) => query.includes('availableRange'))).toEqual([]);
  });
});

describe('requests', () => {
  test.each(['count', 'weigh'])(
    '20 objects and 10 children (%s) take at most 15 cold, and none cached',
    async (use) => {
      const { depot, gateway, upstream } = network;
      const owner = Ed25519Keypair.fromSecretKey(new Uint8Array(32).fill(use.length + use.charCodeAt(0)));
      // Each child has a parent of its own, so that no list of fields can help.
      const opened = await upstream.execute((tx) => TEN.map(() => depot.call(tx, 'open')));
      const depots = opened.effects!.created!.map(({ reference }) => reference.objectId);
      await upstream.execute((tx) => {
        for (const id of depots) {
          depot.call(tx, 'put', id, 0, 1);
          depot.call(tx, 'shelve', id, 0, depot.call(tx, 'make', 1));
        }
      });
      const items = await depot.give(upstream, owner.toSuiAddress(), 10);
      await upstream.fund(owner.toSuiAddress(), 1e10);
      const forkCache = folderForTest();
      const run = async (fork: TestNode) => {
        const transaction = new Transaction();
        for (const id of items) depot.call(transaction, 'grow', id);
        for (const id of depots)
          depot.call(transaction, use, id, use === 'count' ? transaction.pure.vector('u64', [0]) : 0);
        const result = await grpcClient(fork).signAndExecuteTransaction({ transaction, signer: owner });
        expect(result.Transaction!.status.success).toBe(true);
      };
      const [cold, warm] = [await network.fork({ forkCache }), await network.fork({ forkCache })];
      expect(await gateway.count(() => run(cold))).toBeLessThanOrEqual(15);
      expect(await gateway.count(() => run(warm))).toBe(0);
    },
  );

  test('many objects, their packages and their Displays come in batches, and absence is kept', async () => {
    const { depot, gateway, upstream } = network;
    const ids = [...(await depot.give(upstream, newAddress(), 45)), newAddress(), newAddress(), newAddress()];
    const forkCache = folderForTest();
    const read = async (fork: TestNode) => {
      const objects = await fork.client.multiGetObjects({
        ids,
        options: { showContent: true, showDisplay: true },
      });
      expect(objects.filter(({ data }) => data?.display?.data?.name.startsWith('Item of '))).toHaveLength(45);
      expect(objects.filter(({ error }) => error?.code === 'notExists')).toHaveLength(3);
    };
    const [cold, warm] = [await network.fork({ forkCache }), await network.fork({ forkCache })];
    expect(await gateway.count(() => read(cold))).toBeLessThanOrEqual(5);
    expect(await gateway.count(() => read(warm))).toBe(0);
  });

  test('a walk over a table takes a request for each page, and a new table takes none', async () => {
    const { depot, gateway, upstream } = network;
    const keys = Array.from({ length: 120 }, (_, key) => key);
    const fill = async (node: TestNode) => {
      const id = (await node.execute((tx) => depot.call(tx, 'open'))).createdId('Depot');
      return [id, () => node.execute((tx) => keys.map((key) => depot.call(tx, 'put', id, key, 1)))] as const;
    };
    const [inherited, fillUpstream] = await fill(upstream);
    await fillUpstream();
    const fork = await network.fork();
    const [, fillFork] = await fill(fork);
    expect(await gateway.count(fillFork)).toBe(0);
    const walk = async () =>
      expect(
        totalOf(await fork.execute((tx) => depot.call(tx, 'count', inherited, tx.pure.vector('u64', keys)))),
      ).toBe('120');
    expect(await gateway.count(walk)).toBeLessThanOrEqual(5);

    const parentId = (await fieldsOf(fork, inherited)).numbers.fields.id.id;
    const another = await network.fork();
    const firstPage = async () =>
      expect(await another.client.getDynamicFields({ parentId, limit: 10 })).toEqual(
        await upstream.client.getDynamicFields({ parentId, limit: 10 }),
      );
    expect(await gateway.count(firstPage)).toBe(2);
  });
});

describe('history', () => {
  const REFUSAL = /cannot be answered whole on a fork, which begins after checkpoint \d+/;

  test('a transaction from before the fork is read by digest, and one from after it is not there', async () => {
    const { depot, upstream } = network;
    const earlier = await upstream.execute((tx) => Array.from({ length: 60 }, () => depot.count([1])(tx)));
    const fork = await network.fork();
    const later = await upstream.execute(pay(SOMEONE, 1));
    const read = ({ client }: TestNode, digest: string) =>
      client.getTransactionBlock({ digest, options: SHOW_ALL });
    expect(await read(fork, earlier.digest)).toEqual(await read(upstream, earlier.digest));
    expect((await read(fork, earlier.digest)).events).toHaveLength(60);
    await expect(read(fork, later.digest)).rejects.toThrow('Could not find the referenced transaction');
  });

  test('one that has run upstream gives its first result, and does not run again', async () => {
    const { upstream } = network;
    const transaction = new Transaction();
    pay(SOMEONE, 2)(transaction);
    transaction.setSender(upstream.accounts[0].address);
    const signed = await upstream.signers[0].signTransaction(
      await transaction.build({ client: upstream.client }),
    );
    const send = ({ client }: TestNode) =>
      client.executeTransactionBlock({
        transactionBlock: signed.bytes,
        signature: signed.signature,
        options: { showEffects: true },
      });
    const first = await send(upstream);
    const fork = await network.fork();
    expect((await send(fork)).effects).toEqual(first.effects);
    expect(await fork.client.getTotalTransactionBlocks()).toBe(
      await upstream.client.getTotalTransactionBlocks(),
    );
  });

  test('a list that reaches back ends its page at the fork, and refuses to go on', async () => {
    const { depot, upstream } = network;
    await upstream.execute(depot.count([1]));
    const fork = await network.fork();
    const { digest } = await fork.execute(depot.count([1]));
    const filter = { FromAddress: fork.accounts[0].address };
    const page = await fork.client.queryTransactionBlocks({ filter, order: 'descending' });
    expect(page).toMatchObject({ data: [{ digest }], hasNextPage: true });
    await expect(
      fork.client.queryTransactionBlocks({ filter, order: 'descending', cursor: digest }),
    ).rejects.toThrow(REFUSAL);
    await expect(fork.client.queryTransactionBlocks({ filter, order: 'ascending' })).rejects.toThrow(REFUSAL);
    const query = { MoveEventType: `${depot.packageId}::depot::Counted` };
    await expect(fork.client.queryEvents({ query, order: 'ascending' })).rejects.toThrow(REFUSAL);
    await expect(
      fork.client.queryEvents({ query: { TimeRange: { startTime: '0', endTime: '1' } } }),
    ).rejects.toThrow(REFUSAL);

    const { ledgerService } = grpcClient(fork);
    expect(await failureOf(framesOf(ledgerService.listTransactions({})))).toMatchObject({
      code: 'OUT_OF_RANGE',
    });
    const frames = await framesOf(
      ledgerService.listTransactions({ options: { ordering: 1 }, readMask: { paths: ['digest'] } }),
    );
    const SCAN_LIMIT = 2;
    expect(frames.map((frame) => frame.transaction?.digest ?? frame.end?.reason)).toEqual([
      digest,
      SCAN_LIMIT,
    ]);
    expect(
      await graphql(fork, '{ transactions(last: 5) { pageInfo { hasPreviousPage } nodes { digest } } }'),
    ).toEqual({
      data: { transactions: { pageInfo: { hasPreviousPage: true }, nodes: [{ digest }] } },
    });
    for (const field of [
      'events { nodes { sequenceNumber } }',
      'packages { nodes { address } }',
      'checkpoint(sequenceNumber: 1) { query { chainIdentifier } }',
    ])
      expect((await graphql(fork, `{ ${field} }`)).errors[0].message).toMatch(REFUSAL);
  });

  test('a list of which the upstream has nothing is whole', async () => {
    const fork = await network.fork();
    const sender = newAddress();
    const { digest } = await fork.runAs(sender, pay(SOMEONE, 1));
    expect(
      await fork.client.queryTransactionBlocks({ filter: { FromAddress: sender }, order: 'ascending' }),
    ).toMatchObject({
      data: [{ digest }],
      hasNextPage: false,
    });
  });

  test('a shared object that was deleted upstream in this epoch fails a transaction, as it does there', async () => {
    const { depot, upstream } = network;
    const opened = await upstream.execute((tx) => depot.call(tx, 'open'));
    const objectId = opened.createdId('Depot');
    const initialSharedVersion = opened.effects!.created![0].reference.version;
    await upstream.execute((tx) => depot.call(tx, 'close', objectId));
    const fork = await network.fork();
    const late = (tx: Transaction) =>
      depot.call(tx, 'put', tx.sharedObjectRef({ objectId, initialSharedVersion, mutable: true }), 1, 1);
    expect((await fork.attempt(late)).effects).toEqual((await upstream.attempt(late)).effects);
    expect((await fork.client.getObject({ id: objectId })).error).toMatchObject({ code: 'deleted' });
  });
});
