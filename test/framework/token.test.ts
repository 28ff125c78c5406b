import type { Transaction, TransactionArgument } from '@mysten/sui/transactions';
import { beforeAll, expect, test } from 'vitest';
import { compileFixture } from '../support/move.js';
import { useNode } from '../support/node.js';

const node = useNode();
let points: string;
let policy: string;
let treasury: string;

const token = (tx: Transaction, name: string, ...args: TransactionArgument[]) =>
  tx.moveCall({ target: `0x2::token::${name}`, typeArguments: [`${points}::POINTS`], arguments: args });

beforeAll(async () => {
  const published = await node.publishBuilt(await compileFixture('test/packages/loyalty'));
  points = `${published.packageId}::points`;
  [policy, treasury] = [published.createdId('::TokenPolicy<'), published.createdId('::TreasuryCap<')];
  expect(published.events).toMatchObject([
    {
      type: `0x2::token::TokenPolicyCreated<${points}::POINTS>`,
      parsedJson: { id: policy, is_mutable: true },
    },
  ]);
});

/** The treasury confirms a transfer to account 1 that the policy would refuse. */
async function reward(amount: number) {
  const rewarded = await node.execute((tx) => {
    const minted = token(tx, 'mint', tx.object(treasury), tx.pure.u64(amount));
    const request = token(tx, 'transfer', minted, tx.pure.address(node.accounts[1].address));
    token(tx, 'confirm_with_treasury_cap', tx.object(treasury), request);
  });
  return rewarded.createdId('::token::Token<');
}

function spend(tx: Transaction, held: string, amount: number, { isChecked = true } = {}) {
  const request = token(tx, 'spend', token(tx, 'split', tx.object(held), tx.pure.u64(amount)));
  if (isChecked) tx.moveCall({ target: `${points}::check_limit`, arguments: [tx.object(policy), request] });
  token(tx, 'confirm_request_mut', tx.object(policy), request);
}

async function fieldsOf(id: string) {
  const { data } = await node.client.getObject({ id, options: { showContent: true } });
  return (data!.content as any).fields;
}

const supply = async () => Number((await fieldsOf(treasury)).total_supply.fields.value);

test('points are rewarded, spent under a rule, and leave the supply when flushed', async () => {
  const held = await reward(100);
  const before = await supply();
  await node.execute((tx) => spend(tx, held, 40), node.signers[1]);
  expect(await fieldsOf(held)).toMatchObject({ balance: '60' });
  expect(await fieldsOf(policy)).toMatchObject({ spent_balance: '40' });
  expect(await supply()).toBe(before);

  await node.execute((tx) => token(tx, 'flush', tx.object(policy), tx.object(treasury)));
  expect(await fieldsOf(policy)).toMatchObject({ spent_balance: '0' });
  expect(await supply()).toBe(before - 40);
});

test.each<[string, (tx: Transaction, held: string) => unknown, RegExp]>([
  [
    'spend without the rule',
    (tx, held) => spend(tx, held, 1, { isChecked: false }),
    /"confirm_request"\) }, 1\)/,
  ],
  ['spend over the limit', (tx, held) => spend(tx, held, 51), /"check_limit"\) }, 100\)/],
  [
    'transfer through the policy',
    (tx, held) =>
      token(
        tx,
        'confirm_request',
        tx.object(policy),
        token(tx, 'transfer', tx.object(held), tx.pure.address('0xb')),
      ),
    /"confirm_request"\) }, 0\)/,
  ],
  ['transfer around the policy', (tx, held) => tx.transferObjects([held], '0xb'), /InvalidTransferObject/],
])('a holder cannot %s', async (_, build, error) => {
  const held = await reward(100);
  const { effects } = await node.attempt((tx) => build(tx, held), node.signers[1]);
  expect(effects?.status.error).toMatch(error);
  expect(await fieldsOf(held)).toMatchObject({ balance: '100' });
});
