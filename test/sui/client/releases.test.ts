import { bcs } from '@mysten/sui/bcs';
import { expect, test } from 'vitest';
import { newHome } from '../home.js';
import { clientWithNode, homeFor, longForm, SUI } from './wallet.js';

// Shapes are those of crates/sui/src/client_commands.rs at 1.62 and in March 2026. reads.test.ts has the latest.

const { node, client, ok, json, sui, newCoin, alice, bob } = await clientWithNode();
const as = (release: string) => homeFor(node.url, node.accounts, release);
const owner = longForm('0xa11ce');
const coin = await newCoin(1_999_000_000, owner);

test('--version names the chosen release', async () => {
  const version = (release?: string) => newHome({ SUI_MOCK_NODE_SUI_VERSION: release }).sui('--version');
  expect((await version()).stdout).toMatch(/^sui 1\.71\.1-/);
  expect((await version('1.60')).stdout).toMatch(/^sui 1\.60\.0-/);
  expect(await version('new')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('must be a release'),
  });
});

test('by default the identifier is short, gas is a list, and a balance is a pair', async () => {
  expect(await ok('chain-identifier')).toBe(`${node.chainId}\n`);
  expect(await json('gas', owner)).toEqual([
    { gasCoinId: coin, mistBalance: 1_999_000_000, suiBalance: '1.99' },
  ]);
  expect(await json('balance', owner)).toMatchObject([
    [[{ metadata: { symbol: 'SUI' } }, [{ coinObjectId: coin }]]],
    false,
  ]);
  expect(await ok('balance', longForm('0xdead'))).toBe('No coins found for this address.\n');
});

test('one coin that is no input pays, until the node chooses them all', async () => {
  const input = await newCoin(5_000_000_000_000_000);
  await newCoin(1_000_000_000);
  const words = ['ptb', '--transfer-objects', `[@${input}]`, `@${bob}`, '--serialize-unsigned-transaction'];
  const paymentIn = (text: string) =>
    bcs.TransactionData.fromBase64(text.trim()).V1.gasData.payment.map(({ objectId }) => objectId);
  const others = (await client.getCoins({ owner: alice })).data
    .map((each) => each.coinObjectId)
    .filter((id) => id !== input);
  expect(paymentIn(await ok(...words))).toEqual([others[0]]);
  expect(paymentIn(await as('latest').ok(...words)).sort()).toEqual(others.sort());
  expect(await sui(...words, '--sender', `@${longForm('0xdead')}`, '--gas-budget', '5000000')).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('Cannot find gas coin for signer address'),
  });
});

test("1.62 prints JSON-RPC's answers", async () => {
  const old = as('1.62');
  const data = {
    objectId: coin,
    type: `0x2::coin::Coin<${SUI}>`,
    content: { fields: { balance: '1999000000' } },
  };
  expect(await old.json('object', coin)).toMatchObject(data);
  expect(await old.ok('object', coin, '--bcs')).toMatch(/^\[\d+(, \d+){39}\]\nNumber of bytes: 40\n$/);
  expect(await old.json('objects', owner)).toMatchObject([{ data }]);
  expect(await old.ok('objects', owner)).toContain('0x0000..0002::coin::Coin');
  expect(await old.json('balance', owner)).toMatchObject([[[{ symbol: 'SUI' }, [{ coinType: SUI }]]], false]);
  expect(await old.json('dynamic-field', '0x5')).toMatchObject({
    data: [{ name: { type: 'u64' } }],
    hasNextPage: false,
  });
});

test("1.67 prints an object's raw Rust structure", async () => {
  expect(await as('1.67').json('object', coin)).toMatchObject({ data: { Move: { type_: 'GasCoin' } } });
});
