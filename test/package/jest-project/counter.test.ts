import { mkdtempSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { SuiClient } from '@mysten/sui/client';
import { Ed25519Keypair } from '@mysten/sui/keypairs/ed25519';
import { coinWithBalance, Transaction } from '@mysten/sui/transactions';
import {
  buildPackage,
  type ListeningNode,
  NodeCallError,
  startNode,
  TransactionFailedError,
} from 'sui-mock-node';
import { followEvents } from 'sui-mock-node/client';

let node: ListeningNode;
let client: SuiClient;
let increment: (tx: Transaction) => Transaction;

beforeAll(async () => {
  node = await startNode({ frozenClock: true, startTime: new Date(1_900_000_000_000) });
  client = new SuiClient({ url: node.url });
  const { packageId, find } = await node.publish('fixtures/counter');
  increment = (tx) => {
    const target = `${packageId}::counter::increment`;
    tx.moveCall({ target, arguments: [tx.object(find('Counter').objectId), tx.object.clock()] });
    return tx;
  };
});
afterAll(() => node.close());
afterEach(() => jest.useRealTimers());

test('the SDK signs and executes', async () => {
  const { events } = await client.signAndExecuteTransaction({
    transaction: increment(new Transaction()),
    signer: Ed25519Keypair.fromSecretKey(node.accounts[0].privateKey),
    options: { showEvents: true },
  });
  expect(events?.[0].parsedJson).toEqual({ value: '1' });
});

test('results are plain data of this test, with types', async () => {
  const { events } = await node.runAs('0xb0b', increment);
  expect(events?.[0].parsedJson).toStrictEqual({ value: '2' });
  expect(events).toBeInstanceOf(Array);
  const status = await node.status();
  expect(status.timestampMs).toBe('1900000000000');
  // @ts-expect-error There is no such member.
  expect(status.nothing).toBeUndefined();
});

test("runAs takes this SDK's transactions and intents", async () => {
  const transaction = increment(new Transaction());
  transaction.transferObjects([coinWithBalance({ balance: 5 })], '0x77');
  const { events, created } = await node.runAs('0xb0b', transaction);
  expect(events?.[0].parsedJson).toEqual({ value: '3' });
  expect(created).toHaveLength(1);
  const filled = await node.runAs('0xb0b', (tx) =>
    tx.transferObjects([coinWithBalance({ balance: 6 })], '0x77'),
  );
  expect(filled.created).toHaveLength(1);
});

test('the client follows events', async () => {
  const stream = followEvents(node.url, { Sender: node.accounts[0].address });
  const { value } = await stream[Symbol.asyncIterator]().next();
  stream.close();
  expect(value.parsedJson).toEqual({ value: '1' });
});

test('errors are errors of this test', async () => {
  const refusal = await node.revert('nothing').catch((error: unknown) => error);
  expect(refusal).toBeInstanceOf(NodeCallError);
  expect(refusal).toBeInstanceOf(Error);
  expect(refusal).not.toBeInstanceOf(TransactionFailedError);
  const tooMuch = node.runAs('0xb0b', (tx) =>
    tx.moveCall({ target: '0x1::u64::pow', arguments: [tx.pure.u64(2), tx.pure.u8(64)] }),
  );
  await expect(tooMuch).rejects.toThrow(TransactionFailedError);
  await expect(node.latestObject('not an address', 'Coin')).rejects.toThrow(TypeError);
  await expect(startNode({ accounts: 0 })).rejects.toThrow('accounts must be');
});

test('fake timers do not stop the node', async () => {
  jest.useFakeTimers({ now: 0 });
  const other = await startNode();
  expect(Number((await other.status()).timestampMs)).toBeGreaterThan(1_700_000_000_000);
  await other.injectFault({ method: 'mock_advanceEpoch', delayMs: 1 });
  expect((await other.advanceEpoch()).epoch).toBe('1');
  await other.close();
});

test('a variable that the test sets is seen', async () => {
  const cache = mkdtempSync('cache-');
  process.env.SUI_MOCK_NODE_CACHE_DIR = cache;
  await buildPackage('fixtures/counter');
  expect(readdirSync(join(cache, 'builds'))).not.toHaveLength(0);
});
