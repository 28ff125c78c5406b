import { bcs } from '@mysten/sui/bcs';
import { describe, expect, test } from 'vitest';
import { useNode } from '../support/node.js';
import {
  abortIn,
  type Calls,
  createToken,
  METADATA,
  publishMintHouse,
  registryAbort,
  type TestCoin,
} from './currencies.js';

const node = useNode();

async function expectCap(coin: TestCoin, state: string, id: string | null) {
  expect((await coin.currency()).metadataCap).toEqual({ state, id });
  const [isClaimed, isDeleted, inMove] = await coin.inspect(({ registry }) =>
    ['is_metadata_cap_claimed', 'is_metadata_cap_deleted', 'metadata_cap_id'].map((name) =>
      registry(name, coin.currencyId),
    ),
  );
  expect([isClaimed[0] === 1, isDeleted[0] === 1]).toEqual([state !== 'unclaimed', state === 'deleted']);
  expect(bcs.option(bcs.Address).parse(inMove)).toBe(id);
}

const claim =
  (coin: TestCoin) =>
  ({ keep, registry }: Calls) =>
    keep(registry('claim_metadata_cap', coin.currencyId, coin.id('TreasuryCap')));
const ALREADY_CLAIMED = registryAbort('claim_metadata_cap', 'EMetadataCapAlreadyClaimed');

describe('the metadata cap', () => {
  test('of a migrated currency is unclaimed, then claimed, then deleted, and never comes back', async () => {
    const coin = (await publishMintHouse(node)).coinOf('plain');
    await coin.run(({ registry }) => registry('migrate_legacy_metadata', '0xc', coin.id('CoinMetadata')));
    await expectCap(coin, 'unclaimed', null);
    await coin.run(claim(coin));
    await expectCap(coin, 'claimed', coin.id('MetadataCap'));
    expect(await coin.attempt(claim(coin))).toMatchObject(ALREADY_CLAIMED);
    const { effects } = await coin.run(({ registry }) =>
      registry('delete_metadata_cap', coin.currencyId, coin.id('MetadataCap')),
    );
    expect(effects?.deleted?.map(({ objectId }) => objectId)).toEqual([coin.id('MetadataCap')]);
    await expectCap(coin, 'deleted', null);
    expect(await coin.attempt(claim(coin))).toMatchObject(ALREADY_CLAIMED);
  });

  test('of a new currency is claimed by finalize', async () => {
    const token = await createToken(node);
    await expectCap(token, 'claimed', token.id('MetadataCap'));
    expect(await token.attempt(claim(token))).toMatchObject(ALREADY_CLAIMED);
  });

  test('never exists after finalize_and_delete_metadata_cap', async () => {
    const { token, start } = await publishMintHouse(node);
    await token.run((calls) => {
      const [builder, treasury] = start(calls);
      calls.registry('finalize_and_delete_metadata_cap', builder);
      calls.keep(treasury);
    });
    expect(() => token.id('MetadataCap')).toThrow('No MetadataCap');
    await expectCap(token, 'deleted', null);
  });

  test.each([
    ['set_name', 'name'],
    ['set_description', 'description'],
    ['set_icon_url', 'iconUrl'],
  ])('lets %s change that field alone, to any text', async (setter, field) => {
    const token = await createToken(node);
    const value = '<b>"日本語"\n';
    await token.run(({ registry, text }) =>
      registry(setter, token.currencyId, token.id('MetadataCap'), text(value)),
    );
    const expected = { ...METADATA, [field]: value, id: token.currencyId };
    expect(await token.metadata()).toEqual(expected);
    expect(await token.currency()).toMatchObject(expected);
  });

  test('of another currency does not fit', async () => {
    const [token, other] = [await createToken(node), await createToken(node)];
    const { status } = await token.attempt(({ registry, text }) =>
      registry('set_name', token.currencyId, other.id('MetadataCap'), text('Mine')),
    );
    expect(status.error).toBe('CommandArgumentError { arg_idx: 1, kind: TypeMismatch } in command 0');
  });
});

describe('borrowed legacy metadata', () => {
  const CoinMetadata = bcs.struct('CoinMetadata', {
    id: bcs.Address,
    decimals: bcs.u8(),
    name: bcs.string(),
    symbol: bcs.string(),
    description: bcs.string(),
    iconUrl: bcs.option(bcs.string()),
  });

  const loan =
    (coin: TestCoin, use: (calls: Calls, metadata: any) => unknown = () => {}) =>
    (calls: Calls) => {
      const [metadata, receipt] = calls.registry('borrow_legacy_metadata', coin.currencyId);
      use(calls, metadata);
      calls.registry('return_borrowed_legacy_metadata', coin.currencyId, metadata, receipt);
    };
  const borrowed = async (coin: TestCoin) => CoinMetadata.parse((await coin.inspect(loan(coin)))[0]);

  test("keeps its ID between loans, follows the currency, and forgets a borrower's changes", async () => {
    const token = await createToken(node);
    expect(await borrowed(token)).toMatchObject(METADATA);
    await token.run(
      loan(token, ({ coin, text }, metadata) =>
        coin('update_symbol', token.id('TreasuryCap'), metadata, text('X')),
      ),
    );
    const { id, ...kept } = await borrowed(token);
    expect(kept).toEqual(METADATA);
    expect((await node.client.getDynamicFields({ parentId: token.currencyId })).data).toMatchObject([
      { type: 'DynamicField', name: { type: '0x2::coin_registry::LegacyMetadataKey' } },
    ]);

    await token.run(({ registry, text }) =>
      registry('set_name', token.currencyId, token.id('MetadataCap'), text('New')),
    );
    expect(await borrowed(token)).toEqual({ ...METADATA, id, name: 'New' });
    expect(await token.metadata()).toEqual({ ...METADATA, id: token.currencyId, name: 'New' });
  });

  test('has an icon even if it is empty, and none that is not ASCII', async () => {
    expect((await borrowed(await createToken(node, { ...METADATA, iconUrl: '' }))).iconUrl).toBe('');
    const token = await createToken(node, { ...METADATA, iconUrl: 'é' });
    expect(await token.attempt(loan(token))).toMatchObject(abortIn('0x1::ascii::string', 0x10000));
  });

  test('must be returned', async () => {
    const token = await createToken(node);
    const { status } = await token.attempt(({ keep, registry }) =>
      keep(registry('borrow_legacy_metadata', token.currencyId)[0]),
    );
    expect(status.error).toBe('UnusedValueWithoutDrop { result_idx: 0, secondary_idx: 1 }');
  });

  test('cannot be out twice', async () => {
    const token = await createToken(node);
    expect(await token.attempt(loan(token, loan(token)))).toMatchObject(
      registryAbort('return_borrowed_legacy_metadata', 'EDuplicateBorrow'),
    );
  });

  test('is lent by a currency from a one-time witness, but not by a migrated one', async () => {
    const { coinOf } = await publishMintHouse(node);
    const [open, plain] = [coinOf('open'), coinOf('plain')];
    await open.run(({ registry }) => registry('finalize_registration', '0xc', open.id('Currency')));
    expect(await borrowed(open)).toMatchObject(METADATA);
    await plain.run(({ registry }) => registry('migrate_legacy_metadata', '0xc', plain.id('CoinMetadata')));
    expect(await plain.attempt(loan(plain))).toMatchObject(
      registryAbort('borrow_legacy_metadata', 'EBorrowLegacyMetadata'),
    );
  });
});
