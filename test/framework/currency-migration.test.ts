import { describe, expect, test } from 'vitest';
import { useNode } from '../support/node.js';
import {
  abortIn,
  type Calls,
  METADATA,
  NOT_REGULATED,
  publishMintHouse,
  registryAbort,
  type TestCoin,
} from './currencies.js';

const node = useNode();

const legacyCoin = async (module: string) => (await publishMintHouse(node)).coinOf(module);
const migrate =
  (coin: TestCoin) =>
  ({ registry }: Calls) =>
    registry('migrate_legacy_metadata', '0xc', coin.id('CoinMetadata'));
const update = (coin: TestCoin, field: string, value: string) =>
  coin.run((calls) =>
    calls.coin(`update_${field}`, coin.id('TreasuryCap'), coin.id('CoinMetadata'), calls.text(value)),
  );

async function migratedCoin(module: string) {
  const coin = await legacyCoin(module);
  await coin.run(migrate(coin));
  return coin;
}

describe('a legacy coin', () => {
  test('is read from its own objects, and is not in the registry', async () => {
    const coin = await legacyCoin('plain');
    await coin.run(({ keep, mint }) => keep(mint(coin.id('TreasuryCap'), 25)));
    expect(await coin.metadata()).toEqual({ ...METADATA, id: coin.id('CoinMetadata') });
    expect(await coin.supply()).toBe('25');
    expect(await coin.currency()).toBeNull();
  });

  test('is migrated by anyone who can show its metadata, with nothing else known', async () => {
    const coin = await legacyCoin('plain');
    await coin.run(({ tx, keep, mint }) => {
      keep(mint(coin.id('TreasuryCap'), 25));
      tx.moveCall({
        target: '0x2::transfer::public_freeze_object',
        typeArguments: [`0x2::coin::CoinMetadata<${coin.type}>`],
        arguments: [tx.object(coin.id('CoinMetadata'))],
      });
    });
    await coin.run(migrate(coin), 1);
    expect(await coin.metadata()).toEqual({ ...METADATA, id: coin.currencyId });
    expect(await coin.supply()).toBe('25');
    expect(await coin.currency()).toEqual({
      ...METADATA,
      id: coin.currencyId,
      coinType: coin.type,
      treasuryCapId: null,
      supply: { state: 'unknown', total: null },
      regulated: { state: 'unknown', ...NOT_REGULATED },
      metadataCap: { state: 'unclaimed', id: null },
    });
    expect(await coin.attempt(migrate(coin))).toMatchObject(
      registryAbort('migrate_legacy_metadata', 'ECurrencyAlreadyRegistered'),
    );
  });

  test('without an icon gets an empty one', async () => {
    const coin = await legacyCoin('first');
    expect((await coin.metadata())?.iconUrl).toBeNull();
    await coin.run(migrate(coin));
    expect((await coin.metadata())?.iconUrl).toBe('');
  });

  test('with a symbol that is not printable stays out', async () => {
    const coin = await legacyCoin('plain');
    await update(coin, 'symbol', 'A\n');
    expect(await coin.attempt(migrate(coin))).toMatchObject(
      registryAbort('migrate_legacy_metadata', 'EInvalidSymbol'),
    );
  });
});

describe('a migrated currency', () => {
  test('learns its treasury cap once', async () => {
    const coin = await migratedCoin('plain');
    const treasuryCapId = coin.id('TreasuryCap');
    const record = ({ registry }: Calls) => registry('set_treasury_cap_id', coin.currencyId, treasuryCapId);
    await coin.run(record);
    expect(await coin.currency()).toMatchObject({ treasuryCapId, supply: { state: 'unknown', total: '0' } });
    expect(await coin.attempt(record)).toMatchObject(abortIn('0x1::option::fill', 0x40000));
  });

  test('copies changes of the legacy metadata on request, until its cap is claimed', async () => {
    const coin = await migratedCoin('plain');
    const refresh = ({ registry }: Calls) =>
      registry('update_from_legacy_metadata', coin.currencyId, coin.id('CoinMetadata'));
    for (const field of ['name', 'symbol', 'description', 'icon_url'])
      await update(coin, field, `new ${field}`);
    expect(await coin.metadata()).toMatchObject(METADATA);
    await coin.run(refresh);
    expect(await coin.metadata()).toEqual({
      id: coin.currencyId,
      decimals: 6,
      name: 'new name',
      symbol: 'new symbol',
      description: 'new description',
      iconUrl: 'new icon_url',
    });

    const managed = registryAbort('update_from_legacy_metadata', 'ECannotUpdateManagedMetadata');
    await coin.run(({ keep, registry }) =>
      keep(registry('claim_metadata_cap', coin.currencyId, coin.id('TreasuryCap'))),
    );
    expect(await coin.attempt(refresh)).toMatchObject(managed);
    await coin.run(({ registry }) =>
      registry('delete_metadata_cap', coin.currencyId, coin.id('MetadataCap')),
    );
    expect(await coin.attempt(refresh)).toMatchObject(managed);
  });

  test('cannot delete the legacy metadata', async () => {
    const coin = await migratedCoin('plain');
    expect(
      await coin.attempt(({ registry }) =>
        registry('delete_migrated_legacy_metadata', coin.currencyId, coin.id('CoinMetadata')),
      ),
    ).toMatchObject(registryAbort('delete_migrated_legacy_metadata', 'EDeletionNotSupported'));
  });
});

describe('a regulated legacy coin', () => {
  const byMetadata =
    (coin: TestCoin) =>
    ({ registry }: Calls) =>
      registry('migrate_regulated_state_by_metadata', coin.currencyId, coin.id('RegulatedCoinMetadata'));
  const byCap =
    (coin: TestCoin) =>
    ({ registry }: Calls) =>
      registry('migrate_regulated_state_by_cap', coin.currencyId, coin.id('DenyCapV2'));
  const regulation = async (coin: TestCoin) => (await coin.currency()).regulated;
  const ALREADY_SET = registryAbort('migrate_regulated_state_by_metadata', 'EDenyListStateAlreadySet');

  test('is proved regulated by anyone, once, and its deny cap adds whether it can pause', async () => {
    const coin = await migratedCoin('second');
    expect(await regulation(coin)).toEqual({ state: 'unknown', ...NOT_REGULATED });
    const rules = { state: 'regulated', denyCapId: coin.id('DenyCapV2'), paused: false };
    await coin.run(byMetadata(coin), 1);
    expect(await regulation(coin)).toEqual({ ...rules, allowGlobalPause: null });
    expect(await coin.attempt(byMetadata(coin))).toMatchObject(ALREADY_SET);
    await coin.run(byCap(coin));
    expect(await regulation(coin)).toEqual({ ...rules, allowGlobalPause: true });
  });

  test('takes no weaker proof after its deny cap', async () => {
    const coin = await migratedCoin('second');
    await coin.run(byCap(coin));
    expect(await coin.attempt(byMetadata(coin))).toMatchObject(ALREADY_SET);
  });

  test('of the first deny list moves to the second with its denied addresses', async () => {
    const coin = await migratedCoin('first');
    const denied = node.accounts[1].address;
    await coin.run(byMetadata(coin));
    expect((await regulation(coin)).denyCapId).toBe(coin.id('DenyCap'));
    await coin.run((calls) =>
      calls.coin('deny_list_add', '0x403', coin.id('DenyCap'), calls.tx.pure.address(denied)),
    );
    await coin.run((calls) =>
      calls.keep(
        calls.coin(
          'migrate_regulated_currency_to_v2',
          '0x403',
          coin.id('DenyCap'),
          calls.tx.pure.bool(false),
        ),
      ),
    );
    const listed = await coin.inspect((calls) =>
      ['deny_list_contains', 'deny_list_v2_contains_next_epoch'].map((name) =>
        calls.coin(name, '0x403', calls.tx.pure.address(denied)),
      ),
    );
    expect(listed.map(([byte]) => byte)).toEqual([0, 1]);

    await coin.run(byCap(coin));
    expect(await regulation(coin)).toEqual({
      state: 'regulated',
      denyCapId: coin.id('DenyCapV2'),
      allowGlobalPause: false,
      paused: false,
    });
  });
});
