import { bcs } from '@mysten/sui/bcs';
import { GrpcTypes } from '@mysten/sui/grpc';
import { deriveDynamicFieldID } from '@mysten/sui/utils';
import { describe, expect, it } from 'vitest';
import { long, useShowcase } from '../json-rpc/showcase.js';
import { compileFixture } from '../support/move.js';
import { useNode } from '../support/node.js';
import { failureOf, GAS_COIN, mask, pagesOf, SUI, signerWith, transactionFrom, useGrpc } from './support.js';

const node = useNode();
const grpc = useGrpc(node);
const showcase = useShowcase(node);
const state = () => grpc().stateService;

describe('ListOwnedObjects', () => {
  it('lists coins from the largest down, across pages', async () => {
    const owner = (await signerWith(node, [5, 30, 5, 20, 10])).toSuiAddress();
    await showcase.newItem(1, owner);
    for (const objectType of ['0x2::coin::Coin', '0x2::coin::Coin<0x2::sui::SUI>']) {
      const pages = await pagesOf((pageToken) =>
        state().listOwnedObjects({ owner, objectType, pageSize: 2, pageToken, ...mask('balance') }),
      );
      expect(pages.map(({ objects }) => objects.map(({ balance }) => balance))).toEqual([
        [30n, 20n],
        [10n, 5n],
        [5n],
      ]);
    }
    const { objects, nextPageToken } = (await state().listOwnedObjects({ owner, pageSize: 6 })).response;
    expect(nextPageToken).toBeUndefined();
    expect(objects.map(({ objectType }) => objectType)).toEqual([
      ...Array(5).fill(GAS_COIN),
      showcase.type('Item'),
    ]);
    expect(Object.keys(objects[0])).toEqual(['objectId', 'version', 'objectType']);
  });

  it('takes a page size of 0 as 1, and refuses the token of another request', async () => {
    const owner = node.accounts[1].address;
    const { objects, nextPageToken } = (await state().listOwnedObjects({ owner, pageSize: 0 })).response;
    expect(objects).toHaveLength(1);
    for (const request of [
      { owner: node.accounts[2].address, pageToken: nextPageToken },
      { owner, objectType: GAS_COIN, pageToken: nextPageToken },
      { owner, pageToken: nextPageToken!.subarray(0, -1) },
    ]) {
      expect(await failureOf(state().listOwnedObjects(request))).toEqual({
        code: 'INVALID_ARGUMENT',
        message: 'invalid page_token',
      });
    }
    expect((await failureOf(state().listOwnedObjects({ owner, objectType: '0x2::coin' }))).message).toMatch(
      /^invalid object_type: /,
    );
  });
});

describe('ListDynamicFields', () => {
  it('describes a field and an object field', async () => {
    const parent = await showcase.newSample();
    const { dynamicFields } = (await state().listDynamicFields({ parent, ...mask('*') })).response;
    const named = (type: string) => dynamicFields.find(({ name }) => name!.name === type)!;
    const string = `${long('0x1')}::string::String`;
    expect(named(string)).toMatchObject({
      kind: GrpcTypes.DynamicField_DynamicFieldKind.FIELD,
      parent,
      fieldId: deriveDynamicFieldID(parent, string, bcs.string().serialize('level').toBytes()),
      value: { name: 'u64', value: bcs.u64().serialize(12).toBytes() },
      valueType: 'u64',
      fieldObject: { objectType: `${long('0x2')}::dynamic_field::Field<${string},u64>` },
    });
    const objectField = named('u8');
    expect(objectField).toMatchObject({
      kind: GrpcTypes.DynamicField_DynamicFieldKind.OBJECT,
      name: { value: Uint8Array.of(1) },
      valueType: showcase.type('Item'),
      childObject: { objectId: objectField.childId, owner: { address: objectField.fieldId } },
    });
  });

  it('pages by 50, with only the IDs by default', async () => {
    const parent = await showcase.newItem();
    await node.execute((tx) => showcase.call(tx, 'add_fields', tx.object(parent), tx.pure.u64(100)));
    const pages = await pagesOf((pageToken) => state().listDynamicFields({ parent, pageToken }));
    expect(pages.map((page) => page.dynamicFields.length)).toEqual([50, 50]);
    const ids = Array.from({ length: 100 }, (_, index) =>
      deriveDynamicFieldID(parent, 'u64', bcs.u64().serialize(index).toBytes()),
    );
    expect(pages.flatMap((page) => page.dynamicFields)).toEqual(
      ids.sort().map((fieldId) => ({ parent, fieldId })),
    );
  });

  it('ends a page early once it holds 512 KiB', async () => {
    const parent = await showcase.newItem();
    await node.execute((tx) => showcase.call(tx, 'add_fields', tx.object(parent), tx.pure.u64(700)));
    const pages = await pagesOf((pageToken) =>
      state().listDynamicFields({ parent, pageToken, pageSize: 1000, ...mask('*') }),
    );
    const sizes = pages[0].dynamicFields.map((field) => GrpcTypes.DynamicField.toBinary(field).length);
    const total = sizes.reduce((sum, size) => sum + size);
    expect([total - sizes.at(-1)! < 524_288, total >= 524_288]).toEqual([true, true]);
    expect(pages.flatMap((page) => page.dynamicFields)).toHaveLength(700);
  });
});

describe('balances and coins', () => {
  it('splits a balance into coins and the address balance, leaving out a zero', async () => {
    const read = async (coins: number[], addressBalance: number) => {
      const owner = (await signerWith(node, coins, addressBalance)).toSuiAddress();
      return (await state().getBalance({ owner, coinType: '0x2::sui::SUI' })).response.balance;
    };
    expect(await read([3, 4], 10)).toEqual({
      coinType: SUI,
      balance: 17n,
      coinBalance: 7n,
      addressBalance: 10n,
    });
    expect(await read([], 10)).toEqual({ coinType: SUI, balance: 10n, addressBalance: 10n });
    expect(await read([], 0)).toEqual({ coinType: SUI, balance: 0n });
    expect(await failureOf(state().getBalance({ owner: '0x1' }))).toEqual({
      code: 'INVALID_ARGUMENT',
      message: 'missing coin_type',
    });
  });

  it('counts a party coin, which JSON-RPC leaves out, and never pays gas with it', async () => {
    const signer = await signerWith(node, [1e9]);
    const owner = signer.toSuiAddress();
    await node.execute((tx) => {
      const party = tx.moveCall({ target: '0x2::party::single_owner', arguments: [tx.pure.address(owner)] });
      tx.moveCall({
        target: '0x2::transfer::public_party_transfer',
        typeArguments: [GAS_COIN],
        arguments: [tx.splitCoins(tx.gas, [2e9]), party],
      });
    });
    expect((await grpc().getBalance({ owner })).balance.balance).toBe('3000000000');
    expect((await grpc().listCoins({ owner })).objects).toHaveLength(2);
    const balance = { coinObjectCount: 1, totalBalance: '1000000000' };
    expect(await node.client.getBalance({ owner })).toMatchObject(balance);
    expect(await node.client.getAllBalances({ owner })).toMatchObject([balance]);
    expect((await node.client.getAllCoins({ owner })).data).toMatchObject([{ balance: '1000000000' }]);
    for (const client of [node.client, grpc()]) {
      const transaction = transactionFrom(signer, (tx) => showcase.call(tx, 'share', tx.pure.u64(1)));
      expect((await client.core.signAndExecuteTransaction({ transaction, signer })).$kind).toBe(
        'Transaction',
      );
    }
  });

  it('describes SUI, and says that an unknown coin is not found', async () => {
    expect((await state().getCoinInfo({ coinType: '0x2::sui::SUI' })).response).toMatchObject({
      coinType: SUI,
      metadata: { decimals: 9, symbol: 'SUI' },
      treasury: { totalSupply: 10n ** 19n, supplyState: GrpcTypes.CoinTreasury_SupplyState.FIXED },
      regulatedMetadata: {
        coinRegulatedState: GrpcTypes.RegulatedCoinMetadata_CoinRegulatedState.UNREGULATED,
      },
    });
    expect(await failureOf(state().getCoinInfo({ coinType: '0x2::a::B' }))).toEqual({
      code: 'NOT_FOUND',
      message: `Coin type ${long('0x2')}::a::B not found`,
    });
  });

  it('describes a legacy coin, whose supply is fixed once its cap is frozen, and lists its balance', async () => {
    const published = await node.publishBuilt(await compileFixture('fixtures/managed-coin'));
    const coinType = `${published.packageId}::managed::MANAGED`;
    const cap = published.createdId('::TreasuryCap');
    const owner = (await signerWith(node, [1])).toSuiAddress();
    await node.execute((tx) =>
      tx.moveCall({
        target: `${published.packageId}::managed::mint`,
        arguments: [tx.object(cap), tx.pure.u64(40), tx.pure.address(owner)],
      }),
    );
    const info = async () => (await state().getCoinInfo({ coinType })).response;
    expect(await info()).toMatchObject({
      metadata: { id: published.createdId('::CoinMetadata'), symbol: 'MNG' },
      treasury: {
        id: cap,
        totalSupply: 40n,
        supplyState: GrpcTypes.CoinTreasury_SupplyState.SUPPLY_STATE_UNKNOWN,
      },
    });
    await node.execute((tx) =>
      tx.moveCall({
        target: '0x2::transfer::public_freeze_object',
        typeArguments: [`0x2::coin::TreasuryCap<${coinType}>`],
        arguments: [tx.object(cap)],
      }),
    );
    expect((await info()).treasury!.supplyState).toBe(GrpcTypes.CoinTreasury_SupplyState.FIXED);
    const pages = await pagesOf((pageToken) => state().listBalances({ owner, pageSize: 1, pageToken }));
    expect(pages.map(({ balances }) => balances)).toMatchObject([
      [{ coinType: SUI, balance: 1n }],
      [{ coinType, balance: 40n }],
    ]);
  });

  it('describes a regulated coin of the registry', async () => {
    const published = await node.publishBuilt(await compileFixture('fixtures/regulated-coin'));
    const coinType = `${published.packageId}::regulated_coin::REGULATED_COIN`;
    await node.execute((tx) =>
      tx.moveCall({
        target: '0x2::coin_registry::finalize_registration',
        typeArguments: [coinType],
        arguments: [tx.object('0xc'), tx.object(published.createdId('::Currency'))],
      }),
    );
    expect((await state().getCoinInfo({ coinType })).response).toMatchObject({
      metadata: {
        symbol: 'REG',
        decimals: 6,
        metadataCapId: published.createdId('::MetadataCap'),
        metadataCapState: GrpcTypes.CoinMetadata_MetadataCapState.CLAIMED,
      },
      treasury: { id: published.createdId('::TreasuryCap'), totalSupply: 0n },
      regulatedMetadata: {
        denyCapObject: published.createdId('::DenyCapV2'),
        allowGlobalPause: true,
        coinRegulatedState: GrpcTypes.RegulatedCoinMetadata_CoinRegulatedState.REGULATED,
      },
    });
  });
});
