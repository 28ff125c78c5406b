// One story, told through each client in turn, with every answer compared across all three.
import { bcs } from '@mysten/sui/bcs';
import { SuiGraphQLClient } from '@mysten/sui/graphql';
import { SuiGrpcClient } from '@mysten/sui/grpc';
import { JsonRpcHTTPTransport, SuiJsonRpcClient } from '@mysten/sui/jsonRpc';
import { Ed25519Keypair } from '@mysten/sui/keypairs/ed25519';
import { Transaction } from '@mysten/sui/transactions';
import { normalizeSuiAddress } from '@mysten/sui/utils';
import { SuiClient, SuiHTTPTransport } from 'sui-v1/client';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { WebSocket } from 'ws';
import { createNode, type MockNode } from '../../server/index.js';
import { compileFixture } from '../support/move.js';
import { startTestNode, useNode } from '../support/node.js';

const NAMES = ['JSON-RPC', 'gRPC', 'GraphQL'] as const;
const network = 'localnet';

function clientsOf(url: string, fetch?: typeof globalThis.fetch) {
  return {
    'JSON-RPC': new SuiJsonRpcClient({ network, transport: new JsonRpcHTTPTransport({ url, fetch }) }),
    gRPC: new SuiGrpcClient({ network, baseUrl: url, fetch }),
    GraphQL: new SuiGraphQLClient({ network, url: `${url}/graphql`, fetch }),
  };
}
type Clients = ReturnType<typeof clientsOf>;
type Core = Clients[keyof Clients]['core'];

const OPENERS: Record<string, () => Promise<{ node: MockNode; clients: Clients }>> = {
  async 'over a socket'() {
    const node = await startTestNode();
    return { node, clients: clientsOf(node.url) };
  },
  async 'over createNode().fetch'() {
    const node = await createNode();
    return { node, clients: clientsOf('http://node.invalid', node.fetch) };
  },
};

const INCLUDE = { effects: true, events: true, balanceChanges: true } as const;
const sorted = <Item>(items: Item[], key: keyof Item) =>
  items.toSorted((left, right) => (left[key] < right[key] ? -1 : 1));

/** Without what the SDK itself fills in for only some transports. */
function comparable(result: any) {
  const { digest, status, effects, events, balanceChanges } = result.Transaction ?? result.FailedTransaction;
  const { gasUsed, gasObject, dependencies, lamportVersion, eventsDigest, changedObjects } = effects;
  return {
    digest,
    success: status.success,
    abort: status.error && {
      command: status.error.command,
      code: status.error.MoveAbort.abortCode,
      location: status.error.MoveAbort.location.functionName,
    },
    gasUsed,
    gasObjectId: gasObject.objectId,
    dependencies,
    lamportVersion,
    eventsDigest,
    changedObjects: sorted<any>(changedObjects, 'objectId').map(
      ({ objectId, idOperation, outputState, outputVersion, outputDigest, outputOwner }) => ({
        objectId,
        idOperation,
        outputState,
        outputVersion,
        outputDigest,
        outputOwner,
      }),
    ),
    events: events.map(({ eventType, sender, bcs, json }: any) => ({ eventType, sender, bcs, json })),
    balanceChanges: sorted<any>(balanceChanges, 'address'),
  };
}

describe.each(Object.keys(OPENERS))('%s', (opener) => {
  let node: MockNode;
  let clients: Clients;
  beforeAll(async () => {
    ({ node, clients } = await OPENERS[opener]());
  });
  afterAll(() => node.close());

  async function agreed<Answer>(ask: (core: Core) => Promise<Answer>) {
    const [first, ...others] = NAMES;
    const answer = await ask(clients[first].core);
    for (const name of others) expect(await ask(clients[name].core), name).toEqual(answer);
    return answer;
  }

  async function allPages<Item>(pageAfter: (cursor?: string) => Promise<[Item[], string | null, boolean]>) {
    const pages: Item[][] = [];
    for (let cursor: string | undefined, more = true; more; ) {
      const [items, next, hasNextPage] = await pageAfter(cursor);
      pages.push(items);
      [cursor, more] = [next ?? undefined, hasNextPage];
    }
    return pages;
  }

  it.each(NAMES)('%s publishes, calls and fails, and all three clients agree', async (name) => {
    const signer = Ed25519Keypair.fromSecretKey(node.accounts[NAMES.indexOf(name)].privateKey);
    const owner = signer.toSuiAddress();
    const recipient = normalizeSuiAddress(`0xa${NAMES.indexOf(name)}`);
    const digests: string[] = [];

    async function send(
      build: (tx: Transaction) => unknown,
      resolver: Clients[keyof Clients] = clients[name],
    ) {
      const tx = new Transaction();
      tx.setSender(owner);
      build(tx);
      const transaction = await tx.build({ client: resolver });
      const signatures = [(await signer.signTransaction(transaction)).signature];
      const execute = async (core: Core) =>
        comparable(await core.executeTransaction({ transaction, signatures, include: INCLUDE }));
      const result = await execute(clients[name].core);
      // Sending a transaction again gives its first result.
      expect(await agreed(execute)).toEqual(result);
      expect(
        await agreed(async (core) =>
          comparable(await core.waitForTransaction({ digest: result.digest, include: INCLUDE })),
        ),
      ).toEqual(result);
      digests.push(result.digest);
      return result;
    }

    const built = await compileFixture('test/packages/showcase');
    const published = await send((tx) => tx.transferObjects([tx.publish(built)], owner));
    const packageId = published.changedObjects.find(
      ({ outputState }) => outputState === 'PackageWrite',
    )!.objectId;
    const call = (tx: Transaction, target: string, ...args: any[]) =>
      tx.moveCall({ target: `${packageId}::showcase::${target}`, arguments: args });
    const { function: add } = await agreed((core) =>
      core.getMoveFunction({ packageId, moduleName: 'showcase', name: 'add' }),
    );
    expect(add).toMatchObject({ visibility: 'public', returns: [{ body: { $kind: 'u64' } }] });

    const made = await send((tx) => tx.transferObjects([call(tx, 'item', tx.pure.u64(40))], owner));
    const item = made.changedObjects.find(({ idOperation }) => idOperation === 'Created')!.objectId;
    const called = await send((tx) => {
      call(tx, 'add', tx.object(item), tx.pure.u64(2));
      call(tx, 'add_fields', tx.object(item), tx.pure.u64(5));
      call(tx, 'tick', tx.pure.u64(10), tx.pure.u64(5));
      const coins = tx.splitCoins(tx.gas, [1, 2, 3, 4, 5]);
      tx.transferObjects(
        [0, 1, 2, 3, 4].map((index) => coins[index]),
        recipient,
      );
    });
    expect(called.balanceChanges).toContainEqual(
      expect.objectContaining({ address: recipient, amount: '15' }),
    );
    const { object } = await agreed((core) =>
      core.getObject({ objectId: item, include: { content: true, previousTransaction: true } }),
    );
    expect([bcs.u64().parse(object.content.subarray(32)), object.previousTransaction]).toEqual([
      '42',
      called.digest,
    ]);

    // The other two clients refuse to build a transaction that fails.
    const failed = await send((tx) => {
      tx.setGasBudget(100_000_000);
      call(tx, 'add', tx.object(item), tx.pure.u64(1));
      call(tx, 'fail', tx.pure.u64(9));
    }, clients['JSON-RPC']);
    expect(failed).toMatchObject({ success: false, abort: { command: 1, code: '9', location: 'fail' } });

    const simulated = await agreed(async (core) => {
      const transaction = new Transaction();
      transaction.setSender(owner);
      call(transaction, 'value', transaction.object(item));
      const { commandResults } = await core.simulateTransaction({
        transaction,
        include: { commandResults: true },
      });
      return commandResults[0].returnValues.map((value) => bcs.u64().parse(value.bcs));
    });
    expect(simulated).toEqual(['42']);

    const { balance } = await agreed((core) => core.getBalance({ owner: recipient }));
    expect(balance.balance).toBe('15');
    const coins = await agreed((core) =>
      allPages(async (cursor) => {
        const page = await core.listCoins({ owner: recipient, limit: 2, cursor });
        return [page.objects.map((coin) => coin.balance), page.cursor, page.hasNextPage];
      }),
    );
    expect(coins).toEqual([['5', '4'], ['3', '2'], ['1']]);
    const fields = await agreed((core) =>
      allPages(async (cursor) => {
        const page = await core.listDynamicFields({ parentId: item, limit: 2, cursor });
        return [
          page.dynamicFields.map((field) => bcs.u64().parse(field.name.bcs)),
          page.cursor,
          page.hasNextPage,
        ];
      }),
    );
    expect(fields.flat().sort()).toEqual(['0', '1', '2', '3', '4']);
    const events = await agreed((core) =>
      allPages(async (after) => {
        const page = await core.listEvents({
          filter: { eventType: `${packageId}::showcase::Tick` },
          limit: 3,
          after,
        });
        return [page.events.map(({ json }) => json!.number), page.endCursor, page.hasNextPage];
      }),
    );
    expect(events).toEqual([
      ['10', '11', '12'],
      ['13', '14'],
    ]);
    const history = await agreed((core) =>
      allPages(async (before) => {
        const page = await core.listTransactions({
          filter: { sender: owner },
          order: 'descending',
          limit: 3,
          before,
        });
        return [
          page.transactions.map((each) => (each.Transaction ?? each.FailedTransaction)!.digest),
          page.endCursor,
          page.hasNextPage,
        ];
      }),
    );
    expect(history.flat()).toEqual(digests.toReversed());
  });

  it('all three clients describe the same chain', async () => {
    await node.advanceEpoch();
    expect((await agreed((core) => core.getCurrentSystemState())).systemState.epoch).toBe('1');
    await agreed((core) => core.getChainIdentifier());
    await agreed((core) => core.getReferenceGasPrice());
    await agreed((core) => core.getProtocolConfig());
    expect(
      (await agreed((core) => core.getCoinMetadata({ coinType: '0x2::sui::SUI' }))).coinMetadata!.decimals,
    ).toBe(9);
  });

  it('gRPC streams the checkpoint of a transaction that GraphQL sent', async () => {
    const stop = new AbortController();
    const stream = clients.gRPC.subscriptionService.subscribeCheckpoints(
      { readMask: { paths: ['sequence_number', 'transactions.digest'] } },
      { abort: stop.signal },
    );
    await stream.headers;
    const transaction = new Transaction();
    transaction.transferObjects([transaction.splitCoins(transaction.gas, [1])], '0x1');
    const signer = Ed25519Keypair.fromSecretKey(node.accounts[0].privateKey);
    const { digest } = (await clients.GraphQL.signAndExecuteTransaction({ transaction, signer }))
      .Transaction!;
    for await (const { checkpoint } of stream.responses) {
      if (!checkpoint?.transactions.some((each) => each.digest === digest)) continue;
      const stored = await agreed(
        async (core) => (await core.getTransaction({ digest })).Transaction!.checkpoint,
      );
      expect(stored).toBe(String(checkpoint.sequenceNumber));
      break;
    }
    stop.abort();
    expect.hasAssertions();
  });
});

describe('the two event streams', () => {
  const node = useNode();

  it('carry the events that all three clients list', async () => {
    const clients = clientsOf(node.url);
    const { packageId } = await node.publishBuilt(await compileFixture('test/packages/showcase'));
    const eventType = `${packageId}::showcase::Tick`;
    const expected = ['1', '2', '3'];

    const stop = new AbortController();
    const stream = clients.gRPC.subscriptionService.subscribeEvents(
      { readMask: { paths: ['*'] } },
      { abort: stop.signal },
    );
    await stream.headers;
    const overWebSocket: string[] = [];
    let onLast = () => {};
    const heardAll = new Promise<void>((resolve) => {
      onLast = resolve;
    });
    // Only the older SDK still has JSON-RPC subscriptions.
    const transport = new SuiHTTPTransport({
      url: node.url,
      WebSocketConstructor: WebSocket as any,
      websocket: { maxReconnects: 0 },
    });
    const unsubscribe = await new SuiClient({ transport }).subscribeEvent({
      filter: { MoveEventType: eventType },
      onMessage: ({ parsedJson }: any) =>
        overWebSocket.push(parsedJson.number) === expected.length && onLast(),
    });

    await node.execute((tx) =>
      tx.moveCall({ target: `${packageId}::showcase::tick`, arguments: [tx.pure.u64(1), tx.pure.u64(3)] }),
    );
    const overGrpc: string[] = [];
    for await (const { event } of stream.responses) {
      if (event && overGrpc.push(bcs.u64().parse(event.contents!.value!)) === expected.length) break;
    }
    await heardAll;
    stop.abort();
    await unsubscribe();

    expect([overGrpc, overWebSocket]).toEqual([expected, expected]);
    for (const { core } of Object.values(clients)) {
      expect(
        (await core.listEvents({ filter: { eventType } })).events.map(({ json }) => json!.number),
      ).toEqual(expected);
    }
  });
});
