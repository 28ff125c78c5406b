import { bcs } from '@mysten/sui/bcs';
import { Ed25519Keypair } from '@mysten/sui/keypairs/ed25519';
import type { Transaction } from '@mysten/sui/transactions';
import { deriveObjectID } from '@mysten/sui/utils';
import { beforeAll, describe, expect, test } from 'vitest';
import { compileFixture } from '../support/move.js';
import { useNode } from '../support/node.js';
import { allPages, long } from './showcase.js';

const node = useNode();
const SUI = '0x2::sui::SUI';
const short = (type: string) => type.replace(/^0x0+/, '0x');
const currencyId = (type: string) =>
  deriveObjectID('0xc', `0x2::coin_registry::CurrencyKey<${type}>`, bcs.bool().serialize(false).toBytes());

describe('a regulated coin', () => {
  let published: Awaited<ReturnType<typeof node.publishBuilt>>;
  let type: string;
  const run = (target: string, args: (tx: Transaction) => any[], typeArguments: string[] = []) =>
    node.execute((tx) => tx.moveCall({ target, typeArguments, arguments: args(tx) }));
  const own = (name: string) => `${published.packageId}::regulated_coin::${name}`;
  const currency = () => node.call('suix_getCurrency', type);

  beforeAll(async () => {
    published = await node.publishBuilt(await compileFixture('fixtures/regulated-coin'));
    type = own('REGULATED_COIN');
  });

  test('goes from unregistered to a fixed supply, and getCurrency follows', async () => {
    const [treasuryCapId, denyCapId, metadataCapId] = ['::TreasuryCap', '::DenyCapV2', '::MetadataCap<'].map(
      published.createdId,
    );
    expect(await currency()).toBeNull();
    expect(await node.client.getCoinMetadata({ coinType: type })).toBeNull();

    await run(
      '0x2::coin_registry::finalize_registration',
      (tx) => [tx.object('0xc'), tx.object(published.createdId('::Currency<'))],
      [type],
    );
    const metadata = {
      id: currencyId(type),
      decimals: 6,
      name: 'Regulated Coin',
      symbol: 'REG',
      description: 'A coin with a deny list and a global pause',
      iconUrl: 'https://example.com/regulated-coin.png',
    };
    expect(await node.client.getCoinMetadata({ coinType: type })).toEqual(metadata);
    expect(await node.call('getCurrency', type)).toEqual({
      ...metadata,
      coinType: type,
      treasuryCapId,
      supply: { state: 'unknown', total: '0' },
      regulated: { state: 'regulated', denyCapId, allowGlobalPause: true, paused: false },
      metadataCap: { state: 'claimed', id: metadataCapId },
    });

    const mint = (amount: number) =>
      run(own('mint'), (tx) => [
        tx.object(treasuryCapId),
        tx.pure.u64(amount),
        tx.pure.address(node.accounts[0].address),
      ]);
    await mint(700);
    const coin = (await mint(300)).createdId('::Coin<');
    expect((await currency()).supply.total).toBe('1000');
    await run(own('burn'), (tx) => [tx.object(treasuryCapId), tx.object(coin)]);
    expect(await node.client.getTotalSupply({ coinType: type })).toEqual({ value: '700' });

    for (const [name, paused] of [
      ['pause', true],
      ['unpause', false],
    ] as const) {
      await run(own(name), (tx) => [tx.object('0x403'), tx.object(denyCapId)]);
      expect((await currency()).regulated.paused).toBe(paused);
    }

    await run(
      '0x2::coin_registry::make_supply_fixed',
      (tx) => [tx.object(metadata.id), tx.object(treasuryCapId)],
      [type],
    );
    await run(
      '0x2::coin_registry::delete_metadata_cap',
      (tx) => [tx.object(metadata.id), tx.object(metadataCapId)],
      [type],
    );
    expect(await currency()).toMatchObject({
      supply: { state: 'fixed', total: '700' },
      metadataCap: { state: 'deleted', id: null },
    });
    expect(await node.client.getTotalSupply({ coinType: type })).toEqual({ value: '700' });
  });
});

test('a legacy coin is read from its own objects until the registry has it', async () => {
  const { packageId, createdId } = await node.publishBuilt(await compileFixture('fixtures/managed-coin'));
  const coinType = `${packageId}::managed::MANAGED`;
  const metadataId = createdId('::CoinMetadata');
  await node.execute((tx) =>
    tx.moveCall({
      target: `${packageId}::managed::mint`,
      arguments: [tx.object(createdId('::TreasuryCap')), tx.pure.u64(25), tx.pure.address(long('0x1'))],
    }),
  );
  const names = { decimals: 2, symbol: 'MNG', name: 'Managed Coin', description: 'A coin with one manager' };
  expect(await node.client.getCoinMetadata({ coinType })).toEqual({
    ...names,
    iconUrl: null,
    id: metadataId,
  });
  expect(await node.call('suix_getCurrency', coinType)).toBeNull();

  await node.execute((tx) =>
    tx.moveCall({
      target: '0x2::coin_registry::migrate_legacy_metadata',
      typeArguments: [coinType],
      arguments: [tx.object('0xc'), tx.object(metadataId)],
    }),
  );
  expect(await node.client.getCoinMetadata({ coinType })).toEqual({
    ...names,
    iconUrl: '',
    id: currencyId(coinType),
  });
  expect(await node.client.getTotalSupply({ coinType })).toEqual({ value: '25' });
});

test('SUI has its metadata and ten billion coins; an unknown type has neither', async () => {
  expect(await node.client.getCoinMetadata({ coinType: SUI })).toMatchObject({
    decimals: 9,
    name: 'Sui',
    symbol: 'SUI',
  });
  expect(await node.client.getTotalSupply({ coinType: SUI })).toEqual({ value: '10000000000000000000' });
  expect(await node.client.getCoinMetadata({ coinType: '0x0::fake::FAKE' })).toBeNull();
  await expect(node.client.getTotalSupply({ coinType: '0x2::fake::FAKE' })).rejects.toThrow(
    `Cannot find object with type [0x2::coin::TreasuryCap<0x2::fake::FAKE>] from [${long('0x2')}] package created objects.`,
  );
  await expect(node.call('suix_getCoinMetadata', '0x2::sui')).rejects.toThrow(
    'Invalid struct type: 0x2::sui. Got error:',
  );
});

describe('coins', () => {
  const owner = long('0xc01');
  let other: string;
  beforeAll(async () => {
    other = `${(await node.publishBuilt(await compileFixture('fixtures/managed-coin'))).packageId}::managed::MANAGED`;
    for (const amount of [5, 9, 7]) await node.fund(owner, amount);
    for (const amount of [1, 2]) await node.fund(owner, amount, other);
  });

  test.each([1, 2, 50])('come by type and from the largest down, in pages of %i', async (limit) => {
    const expected = [
      [SUI, ['9', '7', '5']],
      [short(other), ['2', '1']],
    ].sort(([left], [right]) => (left < right ? -1 : 1));
    const all = await allPages((cursor) => node.client.getAllCoins({ owner, cursor, limit }));
    expect(all.map(({ coinType, balance }) => [coinType, balance])).toEqual(
      expected.flatMap(([type, amounts]) => [...amounts].map((amount) => [type, amount])),
    );
    const sui = await allPages((cursor) => node.client.getCoins({ owner, cursor, limit }));
    expect(sui).toEqual(all.filter(({ coinType }) => coinType === SUI));
  });

  test('have no cursor on the last page, and refuse a foreign one', async () => {
    expect(await node.client.getCoins({ owner, limit: 3 })).toMatchObject({
      nextCursor: null,
      hasNextPage: false,
    });
    const { nextCursor } = await node.client.getCoins({ owner, limit: 1 });
    await expect(node.client.getCoins({ owner, coinType: other, cursor: nextCursor })).rejects.toThrow(
      'invalid cursor',
    );
    await expect(node.client.getAllCoins({ owner, cursor: '0x1' })).rejects.toThrow('invalid cursor');
  });

  test('add up to balances', async () => {
    const sui = {
      coinType: SUI,
      coinObjectCount: 3,
      totalBalance: '21',
      lockedBalance: {},
      fundsInAddressBalance: '0',
    };
    expect(await node.client.getBalance({ owner, coinType: `${long('0x2')}::sui::SUI` })).toEqual(sui);
    expect(await node.client.getAllBalances({ owner })).toEqual([
      sui,
      { ...sui, coinType: short(other), coinObjectCount: 2, totalBalance: '3' },
    ]);
    expect(await node.client.getBalance({ owner: long('0xe') })).toEqual({
      ...sui,
      coinObjectCount: 0,
      totalBalance: '0',
    });
  });
});

describe('an address balance', () => {
  const deposit = (owner: string, amount: number) =>
    node.execute((tx) =>
      tx.moveCall({
        target: '0x2::coin::send_funds',
        typeArguments: [SUI],
        arguments: [tx.splitCoins(tx.gas, [amount]), tx.pure.address(owner)],
      }),
    );
  // The SDK hides reservation coins, so these ask without it.
  const listed = (owner: string, limit: number) =>
    allPages<any>((cursor) => node.call('suix_getCoins', owner, null, cursor, limit));

  test('shows in effects, balance changes and the balance', async () => {
    const owner = long('0xadd');
    await node.fund(owner, 5);
    const { effects, balanceChanges } = await deposit(owner, 100);
    expect(effects!.accumulatorEvents).toMatchObject([
      { address: owner, ty: `0x2::balance::Balance<${SUI}>`, operation: 'merge', value: { integer: 100 } },
    ]);
    expect(balanceChanges).toContainEqual({ owner: { AddressOwner: owner }, coinType: SUI, amount: '100' });
    expect(await node.client.getBalance({ owner })).toMatchObject({
      totalBalance: '105',
      fundsInAddressBalance: '100',
      coinObjectCount: 2,
    });
  });

  test.each([1, 2, 50])('is listed once, after the first coin, in pages of %i', async (limit) => {
    const owner = long(`0xadd${limit}`);
    const balances = async () => (await listed(owner, limit)).map(({ balance }) => balance);
    await deposit(owner, 100);
    expect(await balances()).toEqual(['100']);
    await node.fund(owner, 3);
    expect(await balances()).toEqual(['3', '100']);
    await node.fund(owner, 2);
    await node.fund(owner, 1);
    expect(await balances()).toEqual(['3', '100', '2', '1']);
    expect((await node.client.getCoins({ owner })).data).toHaveLength(3);
  });

  test('reads as a coin, and pays for gas as one', async () => {
    const signer = Ed25519Keypair.fromSecretKey(new Uint8Array(32).fill(3));
    const owner = signer.toSuiAddress();
    await deposit(owner, 1_000_000_000);
    const [{ coinObjectId: objectId, version, digest }] = await listed(owner, 50);
    expect(
      (await node.client.getObject({ id: objectId, options: { showContent: true, showOwner: true } })).data,
    ).toMatchObject({
      owner: { AddressOwner: owner },
      content: { type: `0x2::coin::Coin<${SUI}>`, fields: { balance: '1000000000' } },
    });
    const { balanceChanges } = await node.execute((tx) => {
      tx.setGasPayment([{ objectId, version, digest }]);
      tx.setGasBudget(50_000_000);
      tx.transferObjects([tx.splitCoins(tx.gas, [7])], long('0x1'));
    }, signer);
    const spent = balanceChanges!.find((change) => (change.owner as any).AddressOwner === owner)!.amount;
    expect((await node.client.getBalance({ owner })).totalBalance).toBe(
      String(1_000_000_000 + Number(spent)),
    );
  });
});
