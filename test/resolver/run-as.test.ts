import type { SuiTransactionBlockResponse } from '@mysten/sui/jsonRpc';
import { coinWithBalance, Transaction, TransactionCommands } from '@mysten/sui/transactions';
import * as v1 from 'sui-v1/transactions';
import { expect, test } from 'vitest';
import { NodeCallError, TransactionFailedError } from '../../server/index.js';
import { pay } from '../support/counter.js';
import { SHOW_ALL, useNode } from '../support/node.js';
import { long, useShop } from './shop.js';

const node = useNode({ frozenClock: true });
const shop = useShop(node);
const SUI = 1_000_000_000n;
const balanceOf = async (owner: string) =>
  (await node.client.getBalance({ owner: long(owner) })).totalBalance;

test("the result is JSON-RPC's, and the transaction is left as it ran", async () => {
  const transaction = new Transaction();
  pay('0x1', 5)(transaction);
  const result: SuiTransactionBlockResponse = await node.runAs('0xb0b', transaction);
  expect(result).toMatchObject(
    await node.client.getTransactionBlock({ digest: result.digest, options: SHOW_ALL }),
  );
  expect(await transaction.getDigest()).toBe(result.digest);
});

test('a Transaction of SDK 1.x runs, with its intents and plugins', async () => {
  await node.fund('0xa1', 9000);
  await node.fund('0xa1', SUI);
  const tx = new v1.Transaction();
  const item = tx.moveCall({
    target: `${shop.packageId}::shop::buy`,
    arguments: [
      tx.object(shop.id),
      v1.coinWithBalance({ balance: 2000, useGasCoin: false }),
      tx.pure.string('old'),
    ],
  });
  tx.transferObjects([item], long('0xa2'));
  tx.addBuildPlugin(async (data, _, next) => {
    data.gasData.price = '1234';
    await next();
  });
  const { events, digest, transaction, find } = await node.runAs('0xa1', tx);
  expect(events[0].parsedJson).toEqual({ note: 'old', paid: '2000' });
  expect([transaction.data.gasData.price, await tx.getDigest()]).toEqual(['1234', digest]);
  expect(await node.latestObject('0xa2', 'Item')).toEqual(find('Item'));
});

test('an intent finds SUI with a sender who had none', async () => {
  for (const [sender, useGasCoin] of [
    ['0xa3', true],
    ['0xa4', false],
  ] as const) {
    const { topUp } = await node.runAs(sender, (tx) =>
      tx.transferObjects([coinWithBalance({ balance: 3, useGasCoin })], '0xa5'),
    );
    expect(topUp?.amount).toBe(String(1000n * SUI));
  }
  expect(await balanceOf('0xa5')).toBe('6');
});

test("a user's own intent gets a whole client", async () => {
  const tx = new Transaction();
  tx.add(TransactionCommands.Intent({ name: 'Greeting', inputs: {}, data: {} }));
  tx.addIntentResolver('Greeting', async (data, { client }, next) => {
    expect(client!.network).toBe('localnet');
    data.replaceCommand(
      0,
      TransactionCommands.MoveCall({ target: '0x1::option::none', typeArguments: ['u8'] }),
    );
    await next();
  });
  expect((await node.runAs('0xb0b', tx)).effects.status).toEqual({ status: 'success' });
});

test('either version pays from an address balance', async () => {
  await node.runAs('0xb0b', (tx) =>
    tx.moveCall({
      target: '0x2::coin::send_funds',
      typeArguments: ['0x2::sui::SUI'],
      arguments: [tx.splitCoins(tx.gas, [SUI])[0], tx.pure.address('0xa6')],
    }),
  );
  for (const tx of [new Transaction(), new v1.Transaction()]) {
    (tx as Transaction).moveCall({
      target: `${shop.packageId}::shop::sold`,
      arguments: [tx.object(shop.id)],
    });
    const { topUp, transaction, digest } = await node.runAs('0xa6', tx);
    expect([topUp, transaction.data.gasData.payment]).toEqual([undefined, []]);
    if (tx instanceof Transaction) expect(await tx.getDigest()).toBe(digest);
  }
});

test('a sender with too little for gas is topped up, and runs may overlap', async () => {
  await node.fund('0xa7', 42);
  const results = await Promise.all([1, 2, 4].map((amount) => node.runAs('0xa7', pay('0xa8', amount))));
  expect(results.flatMap(({ topUp }) => topUp?.amount ?? [])).toEqual([String(1000n * SUI)]);
  expect(await balanceOf('0xa8')).toBe('7');
});

test("plain commands and the SDK's JSON run too", async () => {
  const split = { splitCoins: { coin: 'gas', amounts: [2n ** 3n] } };
  await node.runAs('0xb0b', {
    commands: [split, { transferObjects: { objects: [{ result: 0 }], address: '0xa9' } }],
  });
  const tx = new Transaction();
  pay('0xa9', 1)(tx);
  await node.runAs('0xb0b', await tx.toJSON());
  expect(await balanceOf('0xa9')).toBe('9');
  await expect(node.runAs('0xb0b', 5 as never)).rejects.toThrow('runAs takes a Transaction');
});

test('what it throws is of an exported class', async () => {
  const thrown = (source: Parameters<typeof node.runAs>[1]) =>
    node.runAs('0xb0b', source).catch((error) => error);
  expect(await thrown({ commands: shop.purchase('0x1', 1) })).toBeInstanceOf(TransactionFailedError);
  expect(await thrown(pay('0x1', 10n ** 6n * SUI))).toBeInstanceOf(TransactionFailedError);
  for (const [error, code, message] of [
    [await thrown((tx) => tx.transferObjects([shop.upgradeCap], '0x1')), -32002, 'owned by'],
    [await thrown((tx) => tx.transferObjects(['0x123'], '0x1')), -32602, 'Command 0, argument 0: Object'],
    [
      await thrown((tx) => tx.moveCall({ target: '0x2::coin::nil', arguments: [tx.object('0x5')] })),
      -32602,
      'nil',
    ],
    [await thrown({ commands: [{ nothing: {} } as never] }), -32602, 'commands.0.nothing is not one of'],
  ]) {
    expect(error).toBeInstanceOf(NodeCallError);
    expect(error).toMatchObject({ code, message: expect.stringContaining(message) });
  }
});
