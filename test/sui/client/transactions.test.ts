import { bcs } from '@mysten/sui/bcs';
import { Transaction } from '@mysten/sui/transactions';
import { fromBase64, toBase64 } from '@mysten/sui/utils';
import { expect, test } from 'vitest';
import { clientWithNode, longForm, SUI } from './wallet.js';

// Shapes are those of crates/sui/src/client_commands.rs and sui-transaction-builder.

const { node, client, signers, sui, ok, json, alice, bob, newCoin, balanceOf } = await clientWithNode();
const BILLION = 1_000_000_000;
let strangers = 0;
const stranger = () => longForm(`0x5${++strangers}`);
const commandsOf = (response: any) => response.transaction.data.transaction.transactions;
const ownerOf = async (id: string) =>
  (await client.getObject({ id, options: { showOwner: true } })).data?.owner;
const ABORTS = [
  'call',
  '--package',
  '0x1',
  '--module',
  'option',
  '--function',
  'destroy_some',
  '--type-args',
  'u8',
  '--args',
  '[]',
];

test('transfer is signed by the owner, and lists changes in the order of their IDs', async () => {
  const [coin, to] = [await newCoin(5, bob), stranger()];
  const { transaction, objectChanges, effects } = await json('transfer', '--to', to, '--object-id', coin);
  expect([transaction.data.sender, effects.status]).toEqual([bob, { status: 'success' }]);
  expect(objectChanges).toContainEqual(
    expect.objectContaining({ type: 'mutated', objectId: coin, owner: { AddressOwner: to } }),
  );
  const ids = objectChanges.map(({ objectId }: any) => objectId);
  expect(ids).toEqual(ids.toSorted());
});

test('the plain form has the labels that scripts cut', async () => {
  const to = stranger();
  const text = await ok(
    'transfer-sui',
    '--to',
    to,
    '--sui-coin-object-id',
    await newCoin(BILLION),
    '--amount',
    '7',
  );
  expect(text).toMatch(/^Transaction Digest: \w+\n/);
  for (const part of [
    '│ Status: Success',
    '│ Created Objects:',
    `│ Owner: Account Address ( ${to} )`,
    `│ ObjectType: 0x2::coin::Coin<${SUI}>`,
    '│ Amount: 7 ',
  ])
    expect(text).toContain(part);
});

test('pay, pay-sui and pay-all-sui', async () => {
  const [first, second, third] = [stranger(), stranger(), stranger()];
  await ok(
    'pay',
    '--input-coins',
    await newCoin(5),
    await newCoin(6),
    '--recipients',
    first,
    second,
    '--amounts',
    '7',
    '3',
  );
  const coin = await newCoin(BILLION);
  const paid = await json('pay-sui', '--input-coins', coin, '--recipients', first, '--amounts', '10');
  expect(paid.transaction.data.gasData.payment).toMatchObject([{ objectId: coin }]);
  expect([await balanceOf(first), await balanceOf(second)]).toEqual(['17', '3']);
  await ok('pay-all-sui', '--input-coins', coin, '--recipient', third);
  expect(await ownerOf(coin)).toEqual({ AddressOwner: third });
  expect(await sui('pay', '--input-coins', coin, '--recipients', first, '--amounts', '1', '2')).toMatchObject(
    {
      code: 1,
      stdout: 'Found 1 recipient addresses, but 2 recipient amounts\n',
    },
  );
});

test('split-coin and merge-coin call sui::pay, and a deleted coin has version 0', async () => {
  const coin = await newCoin(90);
  const split = await json('split-coin', '--coin-id', coin, '--count', '3');
  expect(commandsOf(split)).toMatchObject([{ MoveCall: { module: 'pay', function: 'divide_and_keep' } }]);
  const part = split.effects.created[0].reference.objectId;
  const merged = await json('merge-coin', '--primary-coin', coin, '--coin-to-merge', part);
  expect(merged.objectChanges).toContainEqual({
    type: 'deleted',
    sender: alice,
    objectType: `0x2::coin::Coin<${SUI}>`,
    objectId: part,
    version: '0',
  });
});

test('party-transfer and send-funds', async () => {
  const [coin, to] = [await newCoin(5), stranger()];
  await ok('party-transfer', '--to', to, '--object-id', coin);
  expect(await ownerOf(coin)).toMatchObject({ ConsensusAddressOwner: { owner: to } });
  await ok('send-funds', '--to', 'alice', '--amount', '50');
  await ok('send-funds', '--to', to, '--amount', '20', '--from-address-balance');
  expect((await client.getBalance({ owner: to })).fundsInAddressBalance).toBe('20');
});

test('call keeps every digit, and --dev-inspect gives the result', async () => {
  const { command_outputs, transaction } = await json(
    'call',
    '--package',
    '0x1',
    '--module',
    'u64',
    '--function',
    'max',
    '--args',
    '18446744073709551615',
    '3',
    '--dev-inspect',
  );
  expect(command_outputs).toEqual([
    { returnValues: [{ value: { name: 'u64', value: '//////////8=' }, json: '18446744073709551615' }] },
  ]);
  expect(transaction.effects.V2.status).toBe('Success');
});

test('call reads text for a reference, with a sponsor, and leaves its inputs untyped', async () => {
  const { transaction } = await json(
    'call',
    '--package',
    '0x1',
    '--module',
    'string',
    '--function',
    'length',
    '--args',
    'hi',
    '--gas-sponsor',
    bob,
    '--gas-budget',
    '5000000',
  );
  expect(transaction.data.transaction.inputs).toEqual([
    { type: 'pure', valueType: null, value: [2, 104, 105] },
  ]);
  expect([
    transaction.data.gasData.owner,
    transaction.data.gasData.budget,
    transaction.txSignatures.length,
  ]).toEqual([bob, '5000000', 2]);
});

test('an abort is an error when it is executed, and a result in a dry run', async () => {
  const { code, stdout } = await sui(...ABORTS, '--json');
  expect(code).toBe(1);
  expect(stdout).toMatch(
    /^Error executing transaction '\w+': 1st command aborted within function '0x0{63}1::option::destroy_some' at instruction \d+ with code 262145\n$/,
  );
  const before = await balanceOf(alice);
  const dryRun = await json(...ABORTS, '--dry-run');
  expect(Object.keys(dryRun)).toEqual([
    'effects',
    'events',
    'objectChanges',
    'balanceChanges',
    'input',
    'executionErrorSource',
  ]);
  expect([dryRun.effects.status.status, await balanceOf(alice)]).toEqual(['failure', before]);
});

test('unsigned bytes are signed elsewhere, and a failure then still exits with 0', async () => {
  const bytes = (await ok(...ABORTS, '--serialize-unsigned-transaction')).trim();
  const { signature } = await signers[0].signTransaction(fromBase64(bytes));
  const { digest, effects } = await json('execute-signed-tx', '--tx-bytes', bytes, '--signatures', signature);
  expect([digest, effects.status.status]).toEqual([await Transaction.from(bytes).getDigest(), 'failure']);
});

test('a kind is given gas and signed, and the whole is sent as it is', async () => {
  const to = stranger();
  const transaction = new Transaction();
  transaction.transferObjects([transaction.splitCoins(transaction.gas, [9])], to);
  const kind = toBase64(await transaction.build({ onlyTransactionKind: true }));
  const signed = (await ok('serialized-tx-kind', kind, '--serialize-signed-transaction')).trim();
  const data = bcs.TransactionData.serialize(
    bcs.SenderSignedData.fromBase64(signed)[0].intentMessage.value,
  ).toBase64();
  const digest = (await ok('serialized-tx', data, '--tx-digest')).trim();
  expect((await json('execute-combined-signed-tx', '--signed-tx-bytes', signed)).digest).toBe(digest);
  expect(await balanceOf(to)).toBe('9');
});

test('a sender outside the keystore needs --skip-signing and impersonation', async () => {
  const sender = stranger();
  const args = ['transfer-sui', '--to', 'bob', '--sui-coin-object-id', await newCoin(BILLION, sender)];
  expect((await sui(...args)).code).toBe(1);
  await node.impersonate(sender);
  expect((await json(...args, '--skip-signing')).transaction).toMatchObject({
    data: { sender },
    txSignatures: [],
  });
});
