import { once } from 'node:events';
import { Transaction } from '@mysten/sui/transactions';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import WebSocket from 'ws';
import { pay, publishCounter, SOMEONE } from '../support/counter.js';
import { compileFixture, compileSources } from '../support/move.js';
import { SHOW_ALL, useNode } from '../support/node.js';

const node = useNode({ frozenClock: true, accounts: 3 });
let counter: Awaited<ReturnType<typeof publishCounter>>;
let coinType: string;

beforeAll(async () => {
  counter = await publishCounter(node);
  coinType = `${(await node.publishBuilt(await compileFixture('fixtures/managed-coin'))).packageId}::managed::MANAGED`;
});

async function everyAnswer() {
  const owners = [...node.accounts.map(({ address }) => address), SOMEONE];
  const options = {
    showContent: true,
    showOwner: true,
    showPreviousTransaction: true,
    showStorageRebate: true,
  };
  const calls: [string, ...unknown[]][] = [
    ['mock_status'],
    ['sui_getTotalTransactionBlocks'],
    ['sui_getCheckpoints', null, 50, true],
    ['suix_getLatestSuiSystemState'],
    ['suix_getTotalSupply', coinType],
    ['sui_multiGetObjects', [counter.id, '0x5', '0x6', '0x8', '0xacc'], options],
    ['suix_getDynamicFields', '0xacc'],
    ['suix_queryEvents', { All: [] }, null, 50, true],
    ['suix_queryEvents', { MoveEventType: `${counter.packageId}::counter::Incremented` }],
    ['suix_queryTransactionBlocks', { options: SHOW_ALL }, null, 3, true],
    ['suix_queryTransactionBlocks', { filter: { ChangedObject: counter.id } }],
    ['suix_queryTransactionBlocks', { filter: { MoveFunction: { package: counter.packageId } } }],
    ...owners.flatMap((owner): [string, ...unknown[]][] => [
      ['suix_getOwnedObjects', owner, { options }],
      ['suix_getAllCoins', owner],
      ['suix_getAllBalances', owner],
      ['suix_getStakes', owner],
      ['suix_queryTransactionBlocks', { filter: { FromAddress: owner } }],
      ['suix_queryTransactionBlocks', { filter: { ToAddress: owner } }],
    ]),
  ];
  return Promise.all(calls.map((call) => node.call(...call)));
}

const ACTIONS: Record<string, (account: number, amount: number) => Promise<unknown>> = {
  pay: (account, amount) => node.execute(pay(SOMEONE, amount), node.signers[account]),
  increment: (account) => node.attempt(counter.increment, node.signers[account]),
  lock: (_, amount) => node.execute(counter.lock(amount)),
  publish: () => publishCounter(node),
  deposit: (account, amount) =>
    node.execute(
      (tx) =>
        tx.moveCall({
          target: '0x2::coin::send_funds',
          typeArguments: ['0x2::sui::SUI'],
          arguments: [tx.splitCoins(tx.gas, [amount]), tx.pure.address(SOMEONE)],
        }),
      node.signers[account],
    ),
  stake: async (account) => {
    const [validator] = (await node.client.getLatestSuiSystemState()).activeValidators;
    const stake = (tx: Transaction) =>
      tx.moveCall({
        target: '0x3::sui_system::request_add_stake',
        arguments: [tx.object.system(), tx.splitCoins(tx.gas, [2e9]), tx.pure.address(validator.suiAddress)],
      });
    return node.execute(stake, node.signers[account]);
  },
  fund: (account, amount) => node.fund(node.accounts[account].address, amount),
  mint: (account, amount) => node.fund(node.accounts[account].address, amount, coinType),
  setObject: (_, value) =>
    node.setObject({
      objectId: counter.id,
      type: `${counter.packageId}::counter::Counter`,
      owner: 'shared',
      fields: { value, locked_until_ms: 0 },
    }),
  advanceClock: (_, amount) => node.advanceClock(amount),
  advanceEpoch: () => node.advanceEpoch(),
  createCheckpoint: () => node.createCheckpoint(),
};

test('after random transactions and controls, a revert restores every answer', async () => {
  const steps = fc.array(
    fc.tuple(fc.constantFrom(...Object.keys(ACTIONS)), fc.nat(2), fc.integer({ min: 1, max: 999 })),
    { minLength: 2, maxLength: 8 },
  );
  const perform = async (list: [string, number, number][]) => {
    for (const [action, account, amount] of list) await ACTIONS[action](account, amount);
  };
  const root = await node.snapshot();
  await fc.assert(
    fc.asyncProperty(steps, steps, async (before, after) => {
      await perform(before);
      const [early, earlyAnswers] = [await node.snapshot(), await everyAnswer()];
      await perform(after);
      const [late, lateAnswers] = [await node.snapshot(), await everyAnswer()];
      expect(lateAnswers).not.toEqual(earlyAnswers);
      await node.revert(early);
      expect(await everyAnswer()).toEqual(earlyAnswers);
      await node.revert(late);
      expect(await everyAnswer()).toEqual(lateAnswers);
      await node.revert(root);
    }),
    { seed: 6, numRuns: 10, endOnFailure: true },
  );
});

test('a reverted transaction is unknown, and can be sent again', async () => {
  const snapshot = await node.snapshot();
  const transaction = new Transaction();
  counter.increment(transaction);
  const { digest } = await node.execute(transaction);
  for (let round = 0; round < 2; round++) {
    await node.revert(snapshot);
    await expect(node.client.getTransactionBlock({ digest })).rejects.toThrow(
      'Could not find the referenced transaction',
    );
    expect((await node.execute(transaction)).digest).toBe(digest);
  }
  await expect(node.revert('nothing')).rejects.toThrow('There is no snapshot "nothing"');
});

test('a reverted package leaves no code behind', async () => {
  const snapshot = await node.snapshot();
  const { packageId } = await node.publishBuilt(
    await compileSources({ name: 'gone', sources: { 'm.move': 'module gone::m; public fun f() {}' } }),
  );
  const call = (tx: Transaction) => tx.moveCall({ target: `${packageId}::m::f` });
  await node.execute(call);
  await node.revert(snapshot);
  await expect(node.attempt(call)).rejects.toThrow(/not found|does not exist/i);
  await expect(node.client.getNormalizedMoveModulesByPackage({ package: packageId })).rejects.toThrow();
});

test('an open subscription goes on across a revert', async () => {
  const socket = new WebSocket(node.wsUrl);
  await once(socket, 'open');
  socket.send(
    JSON.stringify({
      jsonrpc: '2.0',
      id: 1,
      method: 'suix_subscribeEvent',
      params: [{ Package: counter.packageId }],
    }),
  );
  await once(socket, 'message');
  const nextValue = async () => {
    const [[message]] = await Promise.all([once(socket, 'message'), node.execute(counter.increment)]);
    return JSON.parse(String(message)).params.result.parsedJson.value;
  };
  const snapshot = await node.snapshot();
  const value = await nextValue();
  await node.revert(snapshot);
  expect(await nextValue()).toBe(value);
  socket.close();
});

test('a reset goes back to genesis', async () => {
  await node.advanceEpoch();
  expect(await node.reset()).toMatchObject({ epoch: '0' });
  expect((await node.client.getObject({ id: counter.id })).error?.code).toBe('notExists');
  expect((await node.client.getBalance({ owner: node.accounts[0].address })).totalBalance).toBe(
    '500000000000000',
  );
});
