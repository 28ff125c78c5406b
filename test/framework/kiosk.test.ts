import type { Transaction } from '@mysten/sui/transactions';
import { beforeAll, expect, test } from 'vitest';
import { compileFixture } from '../support/move.js';
import { useNode } from '../support/node.js';

const PRICE = 1_000_000;
const ROYALTY = 50_000;

const node = useNode();
let gallery: string;
let typeArguments: string[];
let policy: string;
let policyCap: string;

beforeAll(async () => {
  const published = await node.publishBuilt(await compileFixture('test/packages/gallery'));
  gallery = `${published.packageId}::gallery`;
  typeArguments = [`${gallery}::Painting`];
  const created = await node.execute((tx) =>
    tx.moveCall({
      target: '0x2::transfer_policy::default',
      typeArguments,
      arguments: [tx.object(published.createdId('::Publisher'))],
    }),
  );
  [policy, policyCap] = [created.createdId('::TransferPolicy<'), created.createdId('::TransferPolicyCap<')];
  await node.execute((tx) =>
    tx.moveCall({
      target: `${gallery}::require_royalty`,
      arguments: [tx.object(policy), tx.object(policyCap), tx.pure.u64(5)],
    }),
  );
});

/** A new kiosk of account 0, with a locked painting on sale. */
async function listing() {
  const opened = await node.execute((tx) => tx.moveCall({ target: '0x2::kiosk::default' }));
  const cap = opened.createdId('::KioskOwnerCap');
  const kiosk = opened.effects!.created!.find(({ reference }) => reference.objectId !== cap)!.reference
    .objectId;
  const listed = await node.execute((tx) => {
    const painting = tx.moveCall({ target: `${gallery}::paint` });
    const id = tx.moveCall({ target: '0x2::object::id', typeArguments, arguments: [painting] });
    const asOwner = [tx.object(kiosk), tx.object(cap)];
    tx.moveCall({
      target: '0x2::kiosk::lock',
      typeArguments,
      arguments: [...asOwner, tx.object(policy), painting],
    });
    tx.moveCall({
      target: '0x2::kiosk::list',
      typeArguments,
      arguments: [...asOwner, id, tx.pure.u64(PRICE)],
    });
  });
  const { id } = listed.events![0].parsedJson as { id: string };
  return { kiosk, cap, id, listed };
}

function buy(tx: Transaction, kiosk: string, id: string, { price = PRICE, paysRoyalty = true } = {}) {
  const [painting, request] = tx.moveCall({
    target: '0x2::kiosk::purchase',
    typeArguments,
    arguments: [tx.object(kiosk), tx.pure.id(id), tx.splitCoins(tx.gas, [price])],
  });
  if (paysRoyalty) {
    const fee = tx.splitCoins(tx.gas, [ROYALTY]);
    tx.moveCall({ target: `${gallery}::pay_royalty`, arguments: [tx.object(policy), request, fee] });
  }
  tx.moveCall({
    target: '0x2::transfer_policy::confirm_request',
    typeArguments,
    arguments: [tx.object(policy), request],
  });
  tx.transferObjects([painting], node.accounts[1].address);
}

async function fieldNames(parentId: string) {
  const { data } = await node.client.getDynamicFields({ parentId });
  return Object.fromEntries(data.map(({ name }) => [name.type, name.value]));
}

test('a sale under a royalty rule moves the painting and pays both seller and publisher', async () => {
  const { kiosk, cap, id, listed } = await listing();
  const sale = { kiosk, id, price: String(PRICE) };
  expect(listed.events).toMatchObject([
    { type: `0x2::kiosk::ItemListed<${typeArguments}>`, parsedJson: sale },
  ]);
  // The names by which @mysten/kiosk reads a kiosk.
  expect(await fieldNames(kiosk)).toEqual({
    '0x2::kiosk::Item': { id },
    '0x2::kiosk::Listing': { id, is_exclusive: false },
    '0x2::kiosk::Lock': { id },
  });

  const bought = await node.execute((tx) => buy(tx, kiosk, id), node.signers[1]);
  expect(bought.events).toMatchObject([
    { type: `0x2::kiosk::ItemPurchased<${typeArguments}>`, parsedJson: sale },
  ]);
  const { data } = await node.client.getObject({ id, options: { showOwner: true } });
  expect(data?.owner).toEqual({ AddressOwner: node.accounts[1].address });
  expect(await fieldNames(kiosk)).toEqual({});

  const [seller, publisher] = [node.accounts[2].address, node.accounts[3].address];
  const { balanceChanges } = await node.execute((tx) => {
    const all = tx.pure.option('u64', null);
    const profits = tx.moveCall({
      target: '0x2::kiosk::withdraw',
      arguments: [tx.object(kiosk), tx.object(cap), all],
    });
    const fees = tx.moveCall({
      target: '0x2::transfer_policy::withdraw',
      typeArguments,
      arguments: [tx.object(policy), tx.object(policyCap), all],
    });
    tx.transferObjects([profits], seller);
    tx.transferObjects([fees], publisher);
  });
  for (const [owner, amount] of [
    [seller, PRICE],
    [publisher, ROYALTY],
  ]) {
    expect(balanceChanges).toContainEqual({
      owner: { AddressOwner: owner },
      coinType: '0x2::sui::SUI',
      amount: `${amount}`,
    });
  }
});

test.each([
  ['skips the royalty', { paysRoyalty: false }, /"transfer_policy".*"confirm_request"\) }, 0\)/],
  ['underpays', { price: PRICE - 1 }, /"kiosk".*"purchase"\) }, 1\)/],
])('a buyer who %s aborts, and the painting stays on sale', async (_, options, abort) => {
  const { kiosk, id } = await listing();
  const { effects } = await node.attempt((tx) => buy(tx, kiosk, id, options), node.signers[1]);
  expect(effects?.status.error).toMatch(abort);
  expect(await fieldNames(kiosk)).toHaveProperty(['0x2::kiosk::Listing']);
});

test('the owner cannot take a locked painting', async () => {
  const { kiosk, cap, id } = await listing();
  const { effects } = await node.attempt((tx) => {
    const args = [tx.object(kiosk), tx.object(cap), tx.pure.id(id)];
    tx.transferObjects(
      [tx.moveCall({ target: '0x2::kiosk::take', typeArguments, arguments: args })],
      node.accounts[0].address,
    );
  });
  expect(effects?.status.error).toMatch(/"kiosk".*"take"\) }, 8\)/);
});
