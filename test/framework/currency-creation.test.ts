import { Transaction } from '@mysten/sui/transactions';
import { normalizeSuiAddress } from '@mysten/sui/utils';
import { describe, expect, test } from 'vitest';
import { compileSources } from '../support/move.js';
import { useNode } from '../support/node.js';
import {
  abortIn,
  createToken,
  METADATA,
  NOT_REGULATED,
  publishMintHouse,
  registryAbort,
  TestCoin,
} from './currencies.js';

const node = useNode();
const ownerOf = async (id: string) =>
  (await node.client.getObject({ id, options: { showOwner: true } })).data?.owner;
const isRegistered = async (coin: TestCoin) =>
  (await coin.inspect(({ registry }) => registry('exists', '0xc')))[0][0] === 1;

async function expectFreshCurrency(coin: TestCoin) {
  const metadata = { ...METADATA, id: coin.currencyId };
  expect(await coin.metadata()).toEqual(metadata);
  expect(await coin.supply()).toBe('0');
  expect(await coin.currency()).toEqual({
    ...metadata,
    coinType: coin.type,
    treasuryCapId: coin.id('TreasuryCap'),
    supply: { state: 'unknown', total: '0' },
    regulated: { state: 'unregulated', ...NOT_REGULATED },
    metadataCap: { state: 'claimed', id: coin.id('MetadataCap') },
  });
  expect(await ownerOf(coin.currencyId)).toHaveProperty('Shared');
  expect(await isRegistered(coin)).toBe(true);
}

describe('new_currency', () => {
  test('shares the currency at its derived address at once', async () => {
    await expectFreshCurrency(await createToken(node));
  });

  test('works once for a type', async () => {
    const { token, start } = await publishMintHouse(node);
    const create = (calls: Parameters<typeof start>[0]) => {
      const [builder, treasury] = start(calls);
      calls.keep(treasury, calls.registry('finalize', builder));
    };
    await token.run(create);
    expect(await token.attempt(create)).toMatchObject(
      registryAbort('new_currency', 'ECurrencyAlreadyExists'),
    );
  });

  test.each(['\n', '\x7f', '€'])('refuses the symbol %j', async (symbol) => {
    const { token, start } = await publishMintHouse(node);
    const effects = await token.attempt((calls) => {
      const [builder, treasury] = start(calls, { ...METADATA, symbol });
      calls.keep(treasury, calls.registry('finalize', builder));
    });
    expect(effects).toMatchObject(registryAbort('new_currency', 'EInvalidSymbol'));
    expect(await token.currency()).toBeNull();
  });

  test.each(['', ' ~'])('accepts the symbol %j', async (symbol) => {
    expect((await (await createToken(node, { ...METADATA, symbol })).metadata())?.symbol).toBe(symbol);
  });

  test('must be finalized', async () => {
    const { token, start } = await publishMintHouse(node);
    const { status } = await token.attempt((calls) => calls.keep(start(calls)[1]));
    expect(status.error).toBe('UnusedValueWithoutDrop { result_idx: 0, secondary_idx: 0 }');
    expect(await isRegistered(token)).toBe(false);
  });

  test("is not open to a transaction, which could take another package's type", async () => {
    const { token } = await publishMintHouse(node);
    const { status } = await token.attempt(({ registry, tx, text, keep }) => {
      const [builder, treasury] = registry(
        'new_currency',
        '0xc',
        tx.pure.u8(6),
        ...['A', 'B', 'C', 'D'].map(text),
      );
      keep(treasury, registry('finalize', builder));
    });
    expect(status.error).toBe('NonEntryFunctionInvoked in command 0');
  });
});

describe('new_currency_with_otw', () => {
  test("waits at the registry's address until anyone registers it", async () => {
    const coin = (await publishMintHouse(node)).coinOf('open');
    const waiting = coin.id('Currency');
    expect(await ownerOf(waiting)).toEqual({ AddressOwner: normalizeSuiAddress('0xc') });
    expect([await coin.currency(), await coin.metadata(), await isRegistered(coin)]).toEqual([
      null,
      null,
      false,
    ]);
    // Found through the treasury cap that the package created.
    expect(await coin.supply()).toBe('0');

    const { effects } = await coin.run(
      ({ registry }) => registry('finalize_registration', '0xc', waiting),
      1,
    );
    expect(effects?.deleted?.map(({ objectId }) => objectId)).toContain(waiting);
    await expectFreshCurrency(coin);
  });

  test('keeps through registration what init settled', async () => {
    const coin = (await publishMintHouse(node)).coinOf('sealed');
    await expect(coin.supply()).rejects.toThrow('Cannot find object with type [0x2::coin::TreasuryCap<');
    await coin.run(({ registry }) => registry('finalize_registration', '0xc', coin.id('Currency')));
    expect(await coin.currency()).toMatchObject({
      treasuryCapId: expect.stringMatching(/^0x/),
      supply: { state: 'burnOnly', total: '500' },
      metadataCap: { state: 'deleted', id: null },
    });
    expect(await coin.supply()).toBe('500');
  });

  test('needs a one-time witness, as create_currency does', async () => {
    const coin = new TestCoin(node, 'bool');
    const modern = await coin.attempt(({ registry, tx, text, keep }) => {
      const texts = ['A', 'B', 'C', 'D'].map(text);
      const [builder, treasury] = registry(
        'new_currency_with_otw',
        tx.pure.bool(true),
        tx.pure.u8(6),
        ...texts,
      );
      keep(treasury, registry('finalize', builder));
    });
    expect(modern).toMatchObject(registryAbort('new_currency_with_otw', 'ENotOneTimeWitness'));
    const legacy = await coin.attempt(({ coin, tx, text, keep }) => {
      const icon = tx.moveCall({ target: '0x1::option::none', typeArguments: ['0x2::url::Url'] });
      const texts = ['A', 'B', 'C'].map(text);
      const [treasury, metadata] = coin('create_currency', tx.pure.bool(true), tx.pure.u8(6), ...texts, icon);
      keep(treasury, metadata);
    });
    expect(legacy).toMatchObject(abortIn('0x2::coin::create_currency', 0));
  });

  test('fails the publish on a symbol that is not printable', async () => {
    const source = `module bad::bad;
      public struct BAD has drop {}
      fun init(witness: BAD, ctx: &mut TxContext) {
        let text = b"\\t".to_string();
        let (builder, treasury) = sui::coin_registry::new_currency_with_otw(witness, 0, text, text, text, text, ctx);
        builder.finalize_and_delete_metadata_cap(ctx);
        transfer::public_transfer(treasury, ctx.sender())
      }`;
    const built = await compileSources({ name: 'bad', sources: { bad: source } });
    const { effects } = await node.attempt((tx) =>
      tx.transferObjects([tx.publish(built)], node.accounts[0].address),
    );
    expect(effects).toMatchObject(registryAbort('new_currency_with_otw', 'EInvalidSymbol'));
  });
});

describe('make_regulated', () => {
  async function regulated(allowGlobalPause: boolean) {
    const { token, start } = await publishMintHouse(node);
    await token.run((calls) => {
      const [builder, treasury] = start(calls);
      const denyCap = calls.registry('make_regulated', builder, calls.tx.pure.bool(allowGlobalPause));
      calls.keep(treasury, denyCap, calls.registry('finalize', builder));
    });
    return token;
  }

  test('records the deny cap, and a pause shows', async () => {
    const token = await regulated(true);
    const denyCapId = token.id('DenyCapV2');
    const rules = { state: 'regulated', denyCapId, allowGlobalPause: true };
    expect((await token.currency()).regulated).toEqual({ ...rules, paused: false });
    await token.run(({ coin }) => coin('deny_list_v2_enable_global_pause', '0x403', denyCapId));
    expect((await token.currency()).regulated).toEqual({ ...rules, paused: true });
  });

  test('can rule out a pause', async () => {
    const token = await regulated(false);
    expect((await token.currency()).regulated).toMatchObject({ allowGlobalPause: false, paused: false });
    expect(
      await token.attempt(({ coin }) =>
        coin('deny_list_v2_enable_global_pause', '0x403', token.id('DenyCapV2')),
      ),
    ).toMatchObject(abortIn('0x2::coin::deny_list_v2_enable_global_pause', 3));
  });

  test('gives one deny cap', async () => {
    const { token, start } = await publishMintHouse(node);
    const effects = await token.attempt((calls) => {
      const [builder, treasury] = start(calls);
      const caps = [true, false].map((allow) =>
        calls.registry('make_regulated', builder, calls.tx.pure.bool(allow)),
      );
      calls.keep(treasury, ...caps, calls.registry('finalize', builder));
    });
    expect(effects).toMatchObject(registryAbort('make_regulated', 'EDenyCapAlreadyCreated'));
  });
});

test('only the system creates the registry', async () => {
  const transactionBlock = new Transaction();
  transactionBlock.moveCall({ target: '0x2::coin_registry::create' });
  const sender = node.accounts[0].address;
  const { effects } = await node.client.devInspectTransactionBlock({ sender, transactionBlock });
  expect(effects).toMatchObject(registryAbort('create', 'ENotSystemAddress'));
});
