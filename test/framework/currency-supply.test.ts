import { bcs } from '@mysten/sui/bcs';
import { describe, expect, test } from 'vitest';
import { useNode } from '../support/node.js';
import { createToken, publishMintHouse, registryAbort, type TestCoin } from './currencies.js';

const node = useNode();

/** What the two RPC methods and Move's own getters say. Move knows no total while a treasury cap holds it. */
async function expectSupply(coin: TestCoin, state: string, total: string) {
  expect((await coin.currency()).supply).toEqual({ state, total });
  expect(await coin.supply()).toBe(total);
  const [isFixed, isBurnOnly, inMove] = await coin.inspect(({ registry }) =>
    ['is_supply_fixed', 'is_supply_burn_only', 'total_supply'].map((name) => registry(name, coin.currencyId)),
  );
  expect([isFixed[0] === 1, isBurnOnly[0] === 1]).toEqual([state === 'fixed', state === 'burnOnly']);
  expect(bcs.option(bcs.u64()).parse(inMove)).toBe(state === 'unknown' ? null : total);
}

async function tokenWithSupply(amount: number) {
  const token = await createToken(node);
  await token.run(({ keep, mint }) => keep(mint(token.id('TreasuryCap'), amount)));
  return token;
}

async function expectNoBurning(coin: TestCoin) {
  const abort = registryAbort('burn_balance', 'ESupplyNotBurnOnly');
  expect(
    await coin.attempt(({ registry }) => registry('burn', coin.currencyId, coin.id('Coin'))),
  ).toMatchObject(abort);
  expect(
    await coin.attempt((calls) =>
      calls.registry('burn_balance', coin.currencyId, calls.coin('into_balance', coin.id('Coin'))),
    ),
  ).toMatchObject(abort);
}

test('an unknown supply follows the treasury cap, and only that cap burns', async () => {
  const token = await tokenWithSupply(700);
  await expectSupply(token, 'unknown', '700');
  await expectNoBurning(token);
  await token.run(({ coin }) => coin('burn', token.id('TreasuryCap'), token.id('Coin')));
  await expectSupply(token, 'unknown', '0');
});

test('an unknown supply has no total once the treasury cap is wrapped', async () => {
  const token = await tokenWithSupply(700);
  await token.run(({ tx, keep }) => {
    const bag = tx.moveCall({ target: '0x2::bag::new' });
    tx.moveCall({
      target: '0x2::bag::add',
      typeArguments: ['u8', `0x2::coin::TreasuryCap<${token.type}>`],
      arguments: [bag, tx.pure.u8(0), tx.object(token.id('TreasuryCap'))],
    });
    keep(bag);
  });
  expect((await token.currency()).supply).toEqual({ state: 'unknown', total: null });
  await expect(token.supply()).rejects.toThrow('Cannot find object with type [0x2::coin::TreasuryCap<');
});

test('a fixed supply deletes the treasury cap, keeps its ID, and nobody burns', async () => {
  const token = await tokenWithSupply(700);
  const treasuryCapId = token.id('TreasuryCap');
  const { effects } = await token.run(({ registry }) =>
    registry('make_supply_fixed', token.currencyId, treasuryCapId),
  );
  expect(effects?.deleted?.map(({ objectId }) => objectId)).toEqual([treasuryCapId]);
  expect(await token.currency()).toMatchObject({ treasuryCapId });
  await expectNoBurning(token);
  await expectSupply(token, 'fixed', '700');
});

test('any holder burns a burn-only supply, down to nothing', async () => {
  const token = await createToken(node);
  await token.run(({ tx, mint, registry }) => {
    tx.transferObjects([mint(token.id('TreasuryCap'), 700)], node.accounts[1].address);
    registry('make_supply_burn_only', token.currencyId, token.id('TreasuryCap'));
  });
  await expectSupply(token, 'burnOnly', '700');
  await token.run(
    ({ tx, registry }) => registry('burn', token.currencyId, tx.splitCoins(token.id('Coin'), [200])),
    1,
  );
  await expectSupply(token, 'burnOnly', '500');
  await token.run(
    ({ coin, registry }) =>
      registry('burn_balance', token.currencyId, coin('into_balance', token.id('Coin'))),
    1,
  );
  await expectSupply(token, 'burnOnly', '0');
});

describe.each([
  ['fixed', 'make_supply_fixed'],
  ['burnOnly', 'make_supply_burn_only'],
])('a %s supply', (state, name) => {
  test('is settled before finalize, up to the largest u64', async () => {
    const { token, start } = await publishMintHouse(node);
    const largest = 2n ** 64n - 1n;
    await token.run((calls) => {
      const [builder, treasury] = start(calls);
      const minted = calls.coin('mint', treasury, calls.tx.pure.u64(largest));
      calls.registry(`${name}_init`, builder, treasury);
      calls.keep(minted, calls.registry('finalize', builder));
    });
    await expectSupply(token, state, String(largest));
  });

  test('cannot be empty before finalize', async () => {
    const { token, start } = await publishMintHouse(node);
    const effects = await token.attempt((calls) => {
      const [builder, treasury] = start(calls);
      calls.registry(`${name}_init`, builder, treasury);
      calls.keep(calls.registry('finalize', builder));
    });
    expect(effects).toMatchObject(registryAbort(`${name}_init`, 'EEmptySupply'));
  });

  test('can be empty afterwards', async () => {
    const token = await createToken(node);
    await token.run(({ registry }) => registry(name, token.currencyId, token.id('TreasuryCap')));
    await expectSupply(token, state, '0');
  });

  test('is open to a migrated currency', async () => {
    const coin = (await publishMintHouse(node)).coinOf('plain');
    await coin.run(({ registry }) => registry('migrate_legacy_metadata', '0xc', coin.id('CoinMetadata')));
    await coin.run(({ keep, mint, registry }) => {
      keep(mint(coin.id('TreasuryCap'), 30));
      registry(name, coin.currencyId, coin.id('TreasuryCap'));
    });
    await expectSupply(coin, state, '30');
    expect((await coin.currency()).treasuryCapId).toBeNull();
  });
});
