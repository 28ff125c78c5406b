// The codes and texts are those of Sui's full node and GraphQL service for history that they have pruned.
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { followEvents, SubscriptionError } from '../../server/client/index.js';
import { graphqlOf } from '../graphql/support.js';
import { failureOf, framesOf, grpcClient, mask } from '../grpc/support.js';
import { connect } from '../json-rpc/socket.js';
import { COUNTER_CHAIN, countedOn, increment } from '../streams/support.js';
import { pay, SOMEONE } from '../support/counter.js';
import { SHOW_ALL, startTestNode, useNode } from '../support/node.js';

const KEPT = 3;
const node = useNode({ ...COUNTER_CHAIN, keepCheckpoints: KEPT });
const old = {
  digest: '',
  version: 0,
  deleted: '',
  checkpoint: '',
  cursor: new Uint8Array(),
  position: {} as any,
};
const kept: string[] = [];
let counter: string;
let lowest: number;

const listed = (request: object) =>
  framesOf(grpcClient(node).ledgerService.listTransactions({ ...mask('digest'), ...request }));

beforeAll(async () => {
  counter = (await node.latestSharedObject('Counter')).objectId;
  old.digest = (await increment(node)).digest;
  old.version = Number((await node.client.getObject({ id: counter })).data!.version);
  old.checkpoint = (await node.status()).checkpoint;
  old.cursor = new Uint8Array((await listed({})).at(-1)!.watermark!.cursor!);
  const stream = followEvents(node.wsUrl, countedOn(node));
  for await (const _ of stream) break;
  old.position = stream.position;
  old.deleted = (await node.fund(node.accounts[0].address, 1)).objectId;
  await node.execute((tx) => tx.mergeCoins(tx.gas, [old.deleted]));
  await increment(node);
  await node.advanceEpoch();
  await node.createCheckpoint();
  for (let count = 0; count < KEPT; count++) kept.push((await increment(node)).digest);
  lowest = Number((await node.status()).checkpoint) - KEPT + 1;
});

describe('JSON-RPC', () => {
  test('finds nothing that was pruned', async () => {
    const { client } = node;
    await expect(client.getTransactionBlock({ digest: old.digest })).rejects.toThrow(
      'Could not find the referenced transaction',
    );
    await expect(client.getCheckpoint({ id: old.checkpoint })).rejects.toThrow(
      `Verified checkpoint not found for sequence number: ${old.checkpoint}`,
    );
    await expect(
      client.queryEvents({ query: { All: [] }, cursor: { txDigest: old.digest, eventSeq: '0' } }),
    ).rejects.toThrow('Could not find the referenced transaction');
    expect((await client.tryGetPastObject({ id: counter, version: old.version })).status).toBe(
      'VersionNotFound',
    );
    expect((await client.getObject({ id: old.deleted })).error!.code).toBe('notExists');
    expect(await client.getCheckpoints({ descendingOrder: false, cursor: '0', limit: 2 })).toMatchObject({
      data: [],
      hasNextPage: false,
    });
  });

  test('gives what is kept whole', async () => {
    const { client } = node;
    const { data } = await client.queryTransactionBlocks({
      filter: { ChangedObject: counter },
      order: 'ascending',
      options: SHOW_ALL,
    });
    expect(data.map(({ digest }) => digest)).toEqual(kept);
    expect(data[0].objectChanges).toContainEqual(
      expect.objectContaining({ type: 'mutated', objectId: counter }),
    );
    expect(data[0].balanceChanges).toHaveLength(1);
    expect((await node.traceTransaction(kept[0])).failure).toBeFalsy();
    const events = await client.queryEvents({ query: countedOn(node), order: 'ascending' });
    expect(events.data.map(({ id }) => id.txDigest)).toEqual(kept);
    const checkpoints = await client.getCheckpoints({ descendingOrder: true });
    expect(checkpoints.data.map(({ sequenceNumber }) => Number(sequenceNumber))).toEqual([
      lowest + 2,
      lowest + 1,
      lowest,
    ]);
  });

  test('keeps genesis, from which the SDKs take the chain identifier', async () => {
    const genesis = await node.client.getCheckpoint({ id: '0' });
    expect(await node.client.getTransactionBlock({ digest: genesis.transactions[0] })).toMatchObject({
      checkpoint: '0',
    });
    expect(await node.client.core.getChainIdentifier()).toEqual({ chainIdentifier: genesis.digest });
    const { response } = await grpcClient(node).ledgerService.getCheckpoint({
      checkpointId: { oneofKind: 'sequenceNumber', sequenceNumber: 0n },
    });
    expect(response.checkpoint!.digest).toBe(genesis.digest);
    const statusOf = async (number: number) =>
      (await fetch(`${node.url}/checkpoints/${number}.binpb.zst`)).status;
    expect([await statusOf(0), await statusOf(1)]).toEqual([200, 410]);
  });
});

describe('gRPC', () => {
  test('tells its lowest checkpoint, and finds nothing below it', async () => {
    const service = grpcClient(node).ledgerService;
    const { response, headers } = await service.getServiceInfo({});
    expect([response.lowestAvailableCheckpoint, response.lowestAvailableCheckpointObjects]).toEqual([
      BigInt(lowest),
      BigInt(lowest),
    ]);
    expect(headers['x-sui-lowest-available-checkpoint']).toBe(`${lowest}`);
    for (const call of [
      () => service.getTransaction({ digest: old.digest }),
      () => service.getObject({ objectId: counter, version: BigInt(old.version) }),
      () =>
        service.getCheckpoint({
          checkpointId: { oneofKind: 'sequenceNumber', sequenceNumber: BigInt(lowest - 1) },
        }),
      () => service.getEpoch({ epoch: 0n }),
    ])
      expect((await failureOf(call())).code).toBe('NOT_FOUND');
    expect((await service.getEpoch({})).response.epoch).toMatchObject({
      epoch: 1n,
      firstCheckpoint: BigInt(lowest - 1),
    });
  });

  test('raises the open start of a list, and refuses one that is told to reach below', async () => {
    const digestsOf = async (request: object) =>
      (await listed(request)).flatMap(({ transaction }) => transaction?.digest ?? []);
    expect(await digestsOf({})).toEqual(kept);
    expect(await digestsOf({ startCheckpoint: BigInt(lowest) })).toEqual(kept);
    expect(await digestsOf({ options: { ordering: 1 } })).toEqual([...kept].reverse());
    const service = grpcClient(node).ledgerService;
    const below = { startCheckpoint: BigInt(lowest - 1) };
    for (const call of [
      () => listed(below),
      () => listed({ endCheckpoint: BigInt(lowest) }),
      () => listed({ options: { after: old.cursor } }),
      () => listed({ options: { before: old.cursor } }),
      () => framesOf(service.listEvents(below)),
      () => framesOf(service.listCheckpoints(below)),
    ]) {
      const { code, message } = await failureOf(call());
      expect([code, decodeURIComponent(message)]).toEqual([
        'OUT_OF_RANGE',
        `requested data below earliest available; lowest available checkpoint is ${lowest}`,
      ]);
    }
  });
});

describe('GraphQL', () => {
  test('gives null for what was pruned, and lists the rest', async () => {
    const data = await graphqlOf(node).ask(`{
      serviceConfig { availableRange(type: "Query") { first { sequenceNumber } } }
      checkpoint(sequenceNumber: ${old.checkpoint}) { digest }
      transaction(digest: "${old.digest}") { digest }
      object(address: "${counter}", version: ${old.version}) { digest }
      epoch(epochId: 0) { epochId }
      epochs { nodes { epochId } pageInfo { hasPreviousPage } }
      checkpoints(filter: { atEpoch: 0 }) { nodes { sequenceNumber } }
      transactions(filter: { afterCheckpoint: 1 }) { nodes { digest } }
      objectVersions(address: "${counter}") { nodes { version } }
    }`);
    expect(data).toEqual({
      serviceConfig: { availableRange: { first: { sequenceNumber: lowest } } },
      checkpoint: null,
      transaction: null,
      object: null,
      epoch: null,
      epochs: { nodes: [{ epochId: 1 }], pageInfo: { hasPreviousPage: false } },
      checkpoints: { nodes: [] },
      transactions: { nodes: kept.map((digest) => ({ digest })) },
      // The oldest is what the first kept transaction began from.
      objectVersions: { nodes: Array(KEPT + 1).fill({ version: expect.any(Number) }) },
    });
  });

  test('refuses a view of a pruned checkpoint', async () => {
    const query = `{ address(address: "${SOMEONE}", atCheckpoint: ${old.checkpoint}) { objects { nodes { address } } } }`;
    expect(await graphqlOf(node).refusal(query)).toEqual([
      'BAD_USER_INPUT',
      'Request is outside consistent range',
    ]);
  });
});

describe('streams', () => {
  test('start at the oldest kept item, and refuse to resume from before it', async () => {
    const client = await connect(node.wsUrl);
    onTestFinished(() => client.socket.close());
    const events = await (
      await client.subscribe('suix_subscribeEvent', countedOn(node), 'earliest')
    ).settled();
    expect(events.map(({ id }) => id.txDigest)).toEqual(kept);
    expect(await (await client.subscribe('mock_subscribeEpoch', 'earliest')).settled()).toHaveLength(1);
    await expect(client.call('mock_subscribeCheckpoint', old.checkpoint)).rejects.toThrow('has been pruned');
    await expect(followEvents(node.wsUrl, countedOn(node), { cursor: old.position }).ready()).rejects.toThrow(
      SubscriptionError,
    );
  });

  test('miss nothing while pruning follows them, and hear of no old item after a reset', async () => {
    const client = await connect(node.wsUrl);
    onTestFinished(() => client.socket.close());
    const subscription = await client.subscribe('suix_subscribeTransaction', { All: [] });
    const digests = [];
    for (let count = 0; count <= KEPT; count++) digests.push((await node.execute(pay(SOMEONE, 1))).digest);
    await node.reset();
    digests.push((await node.execute(pay(SOMEONE, 2))).digest);
    expect((await subscription.settled()).map(({ transactionDigest }) => transactionDigest)).toEqual(digests);
  });

  test('end with an error, and no gap, when pruning overtakes a gRPC subscriber', async () => {
    const call = grpcClient(node).subscriptionService.subscribeTransactions({});
    await call.headers;
    const frames = framesOf(call);
    await node.createCheckpoint(KEPT + 1);
    expect((await failureOf(frames)).code).toBe('OUT_OF_RANGE');
  });
});

test('lagging lists stay readable when pruning overtakes them', async () => {
  const lagging = await startTestNode({ keepCheckpoints: 1, strict: true, indexLagMs: 60_000 });
  onTestFinished(() => lagging.close());
  for (const amount of [1, 2, 3])
    await lagging.runAs(lagging.accounts[0].address, {
      commands: [
        { splitCoins: { coin: 'gas', amounts: [amount] } },
        { transferObjects: { objects: [{ result: 0 }], address: SOMEONE } },
      ],
    });
  const { totalBalance } = await lagging.client.getBalance({ owner: SOMEONE });
  expect(['3', '6']).toContain(totalBalance);
});
