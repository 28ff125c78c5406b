import { Ed25519Keypair } from '@mysten/sui/keypairs/ed25519';
import * as transactionsV2 from '@mysten/sui/transactions';
import { SuiClient, SuiHTTPTransport } from 'sui-v1/client';
import { Ed25519Keypair as Ed25519KeypairV1 } from 'sui-v1/keypairs/ed25519';
import * as transactionsV1 from 'sui-v1/transactions';
import { beforeAll, describe, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { compileFixture } from '../support/move.js';
import { checkedFetch, useNode } from '../support/node.js';
import { checkNotification } from '../support/reply-schemas.js';
import { long, useShowcase } from './showcase.js';

const node = useNode();
const showcase = useShowcase(node);
let coinType: string;

beforeAll(async () => {
  coinType = `${(await node.publishBuilt(await compileFixture('fixtures/managed-coin'))).packageId}::managed::MANAGED`;
});

function clientV1() {
  const websocket = { maxReconnects: 0 };
  const transport = new SuiHTTPTransport({
    url: node.url,
    fetch: checkedFetch,
    WebSocketConstructor: WebSocket as any,
    websocket,
  });
  return new SuiClient({ transport });
}

describe.each([
  {
    version: '2.x',
    sdk: transactionsV2 as any,
    Keypair: Ed25519Keypair,
    connect: () => node.client as any,
    account: 1,
  },
  { version: '1.45', sdk: transactionsV1 as any, Keypair: Ed25519KeypairV1, connect: clientV1, account: 2 },
])('@mysten/sui $version', ({ sdk, Keypair, connect, account }) => {
  const open = () => ({
    client: connect(),
    signer: Keypair.fromSecretKey(node.accounts[account].privateKey),
  });
  const adding = (item: string) => {
    const tx = new sdk.Transaction();
    showcase.call(tx, 'add', tx.object(item), tx.pure.u64(1));
    return tx;
  };
  const counted = async (client: any, id: string) =>
    (await client.getObject({ id, options: { showContent: true } })).data.content.fields.value;

  test('gathers coins with coinWithBalance', async () => {
    const { client, signer } = open();
    const owner = long(`0xc0${account}`);
    for (const amount of [30, 30, 30]) await node.fund(signer.toSuiAddress(), amount, coinType);
    const transaction = new sdk.Transaction();
    transaction.transferObjects(
      [sdk.coinWithBalance({ type: coinType, balance: 70 }), sdk.coinWithBalance({ balance: 9 })],
      owner,
    );
    const { digest } = await client.signAndExecuteTransaction({ transaction, signer });
    await client.waitForTransaction({ digest });
    expect((await client.getAllBalances({ owner })).map(({ totalBalance }: any) => totalBalance)).toEqual([
      '9',
      '70',
    ]);
    expect((await client.getBalance({ owner: signer.toSuiAddress(), coinType })).totalBalance).toBe('20');
  });

  test('runs the serial executor on one owned object', async () => {
    const { client, signer } = open();
    const item = await showcase.newItem(0, signer.toSuiAddress());
    const executor = new sdk.SerialTransactionExecutor({ client, signer });
    await Promise.all(Array.from({ length: 6 }, () => executor.executeTransaction(adding(item))));
    expect(await counted(client, item)).toBe('6');
  });

  test('runs the parallel executor on owned and shared objects', async () => {
    const { client, signer } = open();
    const owned = await showcase.newItem(0, signer.toSuiAddress());
    const shared = (await node.execute((tx) => showcase.call(tx, 'share', tx.pure.u64(0)))).createdId(
      '::Item',
    );
    const executor = new sdk.ParallelTransactionExecutor({
      client,
      signer,
      maxPoolSize: 4,
      coinBatchSize: 2,
    });
    await Promise.all(
      Array.from({ length: 12 }, (_, index) =>
        executor.executeTransaction(adding(index % 3 ? shared : owned)),
      ),
    );
    expect([await counted(client, owned), await counted(client, shared)]).toEqual(['4', '8']);
  });
});

test('@mysten/sui 1.45 subscribes to events and transactions, and unsubscribes', async () => {
  const client = clientV1();
  const numbers: string[] = [];
  const digests: string[] = [];
  const stopEvents = await client.subscribeEvent({
    filter: { MoveEventType: showcase.type('Tick') },
    onMessage(event: any) {
      checkNotification('suix_subscribeEvent', event);
      numbers.push(event.parsedJson.number);
    },
  });
  let onTransaction = () => {};
  const stopTransactions = await client.subscribeTransaction({
    filter: { FromAddress: node.accounts[0].address },
    onMessage(effects) {
      checkNotification('suix_subscribeTransaction', effects);
      digests.push(effects.transactionDigest);
      onTransaction();
    },
  });
  const tick = async (first: number) => {
    const heard = new Promise<void>((resolve) => {
      onTransaction = resolve;
    });
    return (await Promise.all([showcase.tick(first, 2), heard]))[0].digest;
  };

  const sent = [await tick(0), await tick(2)];
  expect(await stopEvents()).toBe(true);
  sent.push(await tick(4));
  expect(await stopTransactions()).toBe(true);
  expect(numbers).toEqual(['0', '1', '2', '3']);
  expect(digests).toEqual(sent);
});
