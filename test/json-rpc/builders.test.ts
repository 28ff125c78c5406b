import { Transaction } from '@mysten/sui/transactions';
import { fromBase64 } from '@mysten/sui/utils';
import { afterEach, beforeAll, expect, test } from 'vitest';
import { compileFixture } from '../support/move.js';
import { SHOW_ALL, useNode } from '../support/node.js';
import { long, useShowcase } from './showcase.js';

const node = useNode();
const showcase = useShowcase(node);
const BUDGET = '500000000';
const [ann, bob] = [long('0xa'), long('0xb')];
let me: string;
let coins: string[];
let snapshot: string;

beforeAll(async () => {
  me = node.accounts[0].address;
  coins = [(await node.fund(me, 3_000_000_000)).objectId, (await node.fund(me, 2_000_000_000)).objectId];
  snapshot = await node.snapshot();
});
afterEach(() => node.revert(snapshot));

/** Builds on the node, signs here and executes. */
async function send(method: string, ...params: unknown[]) {
  const { txBytes } = await node.call(`unsafe_${method}`, me, ...params);
  const response = await node.client.signAndExecuteTransaction({
    transaction: fromBase64(txBytes),
    signer: node.signers[0],
    options: SHOW_ALL,
  });
  expect(response.effects!.status).toEqual({ status: 'success' });
  return response;
}

const coinsOf = async (owner: string) =>
  (await node.client.getCoins({ owner })).data.map(({ balance }) => balance);
const fieldsOf = async (id: string) =>
  ((await node.client.getObject({ id, options: { showContent: true } })).data!.content as any).fields;

test('transferSui gives the bytes that the SDK gives for the same commands', async () => {
  const { txBytes, gas, inputObjects } = await node.call(
    'unsafe_transferSui',
    me,
    coins[0],
    BUDGET,
    ann,
    '7',
  );
  const tx = new Transaction();
  const recipient = tx.pure.address(ann);
  tx.transferObjects([tx.splitCoins(tx.gas, [7])], recipient);
  tx.setSender(me);
  tx.setGasPayment(gas);
  tx.setGasBudget(BigInt(BUDGET));
  tx.setGasPrice(1000);
  expect(fromBase64(txBytes)).toEqual(await tx.build());
  expect(inputObjects).toEqual([{ ImmOrOwnedMoveObject: expect.objectContaining({ objectId: coins[0] }) }]);
});

test('transferObject moves an object and pays with another coin', async () => {
  await send('transferObject', coins[0], null, BUDGET, ann);
  expect(await coinsOf(ann)).toEqual(['3000000000']);
});

test.each([
  ['pay', [null, BUDGET]],
  ['paySui', [BUDGET]],
])('%s splits once and transfers once to each recipient', async (method, rest) => {
  const { transaction } = await send(method, coins, [ann, bob, ann], ['4000000000', '5', '5'], ...rest);
  expect([await coinsOf(ann), await coinsOf(bob)]).toEqual([['4000000000', '5'], ['5']]);
  expect(
    (transaction!.data.transaction as any).transactions.filter((command: any) => command.TransferObjects),
  ).toHaveLength(2);
});

test('payAllSui sends all that gas leaves', async () => {
  const { effects } = await send('payAllSui', coins, ann, BUDGET);
  const { computationCost, storageCost, storageRebate } = effects!.gasUsed;
  expect(await coinsOf(ann)).toEqual([
    String(5_000_000_000 - +computationCost - +storageCost + +storageRebate),
  ]);
});

test('coins are split and merged', async () => {
  await send('splitCoin', coins[0], ['1', '2'], coins[1], BUDGET);
  expect((await fieldsOf(coins[0])).balance).toBe('2999999997');
  await send('splitCoinEqual', coins[0], '3', coins[1], BUDGET);
  expect((await fieldsOf(coins[0])).balance).toBe('999999999');
  const { effects } = await send('mergeCoins', coins[0], coins[1], null, BUDGET);
  expect(effects!.deleted).toMatchObject([{ objectId: coins[1] }]);
});

test('moveCall reads JSON arguments by the signature', async () => {
  const call = (name: string, ...args: unknown[]) =>
    send('moveCall', showcase.packageId, 'showcase', name, [], args, null, BUDGET);
  const { transaction } = await call('take_pure', 'é', 'hi', '0xff', ['0x3'], long('0x9'), [true], '300');
  expect((transaction!.data.transaction as any).inputs.map(({ value }: any) => value)).toEqual([
    'é',
    'hi',
    [255],
    ['3'],
    long('0x9'),
    [true],
    300,
  ]);

  const shared = (await call('share', '1')).effects!.created![0].reference.objectId;
  expect(((await call('value', shared)).transaction!.data.transaction as any).inputs).toMatchObject([
    { mutable: false },
  ]);
  await call('add', shared, '2');
  expect((await fieldsOf(shared)).value).toBe('3');

  const sent = await showcase.newItem(1, shared);
  expect((await call('absorb', shared, sent)).effects!.deleted).toMatchObject([{ objectId: sent }]);
  expect(
    (await call('delete_all', [await showcase.newItem(), await showcase.newItem()])).effects!.deleted,
  ).toHaveLength(2);
});

test('a batch runs its steps in one transaction', async () => {
  const moveCallRequestParams = {
    packageObjectId: showcase.packageId,
    module: 'showcase',
    function: 'tick',
    arguments: ['8', '1'],
  };
  const { events } = await send(
    'batchTransaction',
    [{ transferObjectRequestParams: { objectId: coins[1], recipient: bob } }, { moveCallRequestParams }],
    null,
    BUDGET,
  );
  expect([await coinsOf(bob), events![0].parsedJson]).toEqual([['2000000000'], { number: '8' }]);
});

test('publish gives the sender the UpgradeCap', async () => {
  const { modules, dependencies } = await compileFixture('fixtures/nft');
  const { objectChanges } = await send('publish', modules, dependencies, null, BUDGET);
  expect(objectChanges).toContainEqual(
    expect.objectContaining({ objectType: '0x2::package::UpgradeCap', owner: { AddressOwner: me } }),
  );
});

test('a stake is added and withdrawn', async () => {
  const [{ suiAddress }] = (await node.client.getLatestSuiSystemState()).activeValidators;
  await send('requestAddStake', coins, '4000000000', suiAddress, null, BUDGET);
  const [
    {
      stakes: [stake],
    },
  ] = await node.client.getStakes({ owner: me });
  expect(stake.principal).toBe('4000000000');
  await send('requestWithdrawStake', stake.stakedSuiId, null, BUDGET);
  expect(await node.client.getStakes({ owner: me })).toEqual([]);
});

test('what cannot be built is refused with its cause', async () => {
  const cases: [string, unknown[], string][] = [
    ['transferObject', [me, '0xdead', null, BUDGET, ann], `Object ${long('0xdead')} does not exist`],
    ['transferObject', [ann, coins[0], null, BUDGET, ann], 'Cannot find gas coin for signer address'],
    [
      'transferObject',
      [me, coins[0], null, '1', ann],
      'Gas budget 1 is less than the reference gas price 1000',
    ],
    ['pay', [me, coins, [ann], ['1'], coins[0], BUDGET], 'Gas coin is in input coins of Pay transaction'],
    ['paySui', [me, coins, [ann], [], BUDGET], 'Got 1 recipients but 0 amounts'],
    ['payAllSui', [me, [], ann, BUDGET], 'Empty input coins'],
    ['splitCoin', [me, '0x6', ['1'], null, BUDGET], 'Received [0x2::clock::Clock]'],
    [
      'moveCall',
      [me, '0x2', 'pay', 'nothing', [], [], null, BUDGET],
      'Could not resolve function nothing in module pay',
    ],
    [
      'moveCall',
      [me, showcase.packageId, 'showcase', 'fail', [], [], null, BUDGET],
      'Expected 1 args, found 0',
    ],
    ['moveCall', [me, showcase.packageId, 'showcase', 'fail', [], [1], null, BUDGET], 'which takes a string'],
    ['batchTransaction', [me, [], null, BUDGET], 'Batch Transaction cannot be empty'],
  ];
  for (const [method, params, cause] of cases) {
    await expect(node.call(`unsafe_${method}`, ...params)).rejects.toMatchObject({
      code: -32000,
      message: expect.stringContaining(cause),
    });
  }
});
