import { describe, expect, test } from 'vitest';
import {
  argumentError,
  type BuildBlock,
  changesOf,
  SUI,
  SUI_COIN,
  usePrograms,
} from '../support/programs.js';

// Expected errors follow Sui's static typing of commands and its `programmable` transactional tests.

const { failure, run, object, item, type, node } = usePrograms();
const MAX_U64 = 2n ** 64n - 1n;
// The SDK merges all of the sender's coins into its gas, so only the next transaction can use this one.
const coin = async (amount: number) =>
  (await run((tx) => tx.keep(tx.splitCoins(tx.gas, [amount])))).createdId('::Coin');

describe('SplitCoins and MergeCoins', () => {
  test('a split makes one coin for each amount, zero included', async () => {
    const source = await coin(100);
    const response = await run((tx) => {
      const [first, second] = tx.splitCoins(source, [0, tx.call('args::identity', [60], 'u64')]);
      tx.keep(first, second);
    });
    const made = await Promise.all(changesOf(response).created.map(object));
    expect(made.map(({ fields }) => fields.balance).sort()).toEqual(['0', '60']);
    expect((await object(source)).fields.balance).toBe('40');
  });

  test('a merge deletes its sources, and a coin split off and merged back leaves no trace', async () => {
    const made = await run((tx) => {
      const [first, second] = tx.splitCoins(tx.gas, [6, 6]);
      tx.keep(first, second);
    });
    const [target, source] = changesOf(made).created;
    const response = await run((tx) => tx.mergeCoins(target, [source, tx.splitCoins(tx.gas, [7])]));
    expect(changesOf(response)).toEqual({ mutated: [target], deleted: [source] });
    expect((await object(target)).fields.balance).toBe('19');
  });

  test('the amounts together may not exceed the coin, or a u64', async () => {
    const source = await coin(100);
    const split = (amounts: bigint[]) =>
      failure((tx) => {
        const [first, second] = tx.splitCoins(source, amounts);
        tx.keep(first, second);
      });
    expect(await split([50n, 51n])).toBe('InsufficientCoinBalance in command 0');
    expect(await split([MAX_U64, 1n])).toBe('CoinBalanceOverflow in command 0');
    expect(await split([50n, 50n])).toBeUndefined();
  });

  test.each<[string, BuildBlock, string]>([
    [
      'splitting bytes',
      (tx) => tx.splitCoins(tx.pure.u64(1) as any, [1]),
      argumentError('TypeMismatch', 0, 0),
    ],
    [
      'splitting another object',
      (tx) => tx.splitCoins(tx.call('items::new', [1]), [1]),
      argumentError('TypeMismatch', 0, 1),
    ],
    [
      'an amount of another type',
      (tx) => tx.splitCoins(tx.gas, [1, tx.call('args::pair')[1]]),
      argumentError('TypeMismatch', 2, 1),
    ],
    [
      'merging a coin of another type',
      (tx) => tx.mergeCoins(tx.gas, [tx.call('0x2::coin::zero', [], 'u8')]),
      argumentError('TypeMismatch', 1, 1),
    ],
    [
      'merging a coin into itself',
      (tx) => {
        const zero = tx.call('0x2::coin::zero', [], SUI);
        tx.mergeCoins(zero, [zero]);
      },
      argumentError('CannotMoveBorrowedValue', 1, 1),
    ],
  ])('%s', async (_, build, error) => expect(await failure(build)).toBe(error));
});

describe('TransferObjects', () => {
  test('gives objects of several types to one address', async () => {
    const ids = [await item(), await coin(1)];
    const recipient = node.accounts[3].address;
    await run((tx) => tx.transferObjects(ids, recipient));
    for (const id of ids) expect((await object(id)).owner).toEqual({ AddressOwner: recipient });
  });

  test.each<[string, BuildBlock, string]>([
    [
      'an object without store',
      (tx) => tx.keep(tx.call('items::bound')),
      argumentError('InvalidTransferObject', 0, 1),
    ],
    [
      'a value without key',
      (tx) => tx.keep(tx.gas, tx.call('args::token')),
      argumentError('InvalidTransferObject', 1, 1),
    ],
    ['bytes', (tx) => tx.keep(tx.pure.u8(1)), argumentError('InvalidTransferObject', 0, 0)],
    [
      'a short address',
      (tx) => tx.transferObjects([tx.gas], tx.pure.u64(1)),
      argumentError('InvalidBCSBytes', 1, 0),
    ],
    ['one object twice', (tx) => tx.keep(tx.gas, tx.gas), argumentError('ArgumentWithoutValue', 1, 0)],
  ])('refuses %s', async (_, build, error) => expect(await failure(build)).toBe(error));
});

describe('MakeMoveVec', () => {
  test('holds primitives when it has a type', async () => {
    const attempt = failure((tx) => {
      const same = tx.pure.u64(4);
      const list = tx.makeMoveVec({ type: 'u64', elements: [same, same, tx.call('args::pair')[0]] as any });
      tx.call('args::expect', [tx.call('args::sum', [list]), 15]);
    });
    expect(await attempt).toBeUndefined();
  });

  test('takes its type from its first object', async () => {
    const id = await item();
    const response = await run((tx) =>
      tx.call('items::destroy_all', [tx.makeMoveVec({ elements: [id, tx.call('items::new', [1])] })]),
    );
    expect(changesOf(response)).toEqual({ deleted: [id] });
  });

  test.each<[string, BuildBlock, string]>([
    [
      'values without a type',
      (tx) => tx.makeMoveVec({ elements: [tx.call('args::note', [1])] }),
      argumentError('InvalidMakeMoveVecNonObjectArgument', 0, 1),
    ],
    [
      'objects of two types',
      (tx) => tx.makeMoveVec({ elements: [tx.call('items::new', [1]), tx.call('items::bound')] }),
      argumentError('TypeMismatch', 1, 2),
    ],
    [
      'a missing type',
      (tx) => tx.makeMoveVec({ type: type('items::Missing'), elements: [] }),
      'TypeArgumentError { argument_idx: 0, kind: TypeNotFound } in command 0',
    ],
    [
      'an invalid string',
      (tx) =>
        tx.makeMoveVec({ type: '0x1::string::String', elements: [tx.pure.vector('u8', [0xff]) as any] }),
      argumentError('InvalidBCSBytes', 0, 0),
    ],
  ])('refuses %s', async (_, build, error) => expect(await failure(build)).toBe(error));
});

describe('the gas coin', () => {
  const BUDGET = 50_000_000n;
  const VALUE = 1_000_000_000n;
  const payingWithNewCoin = async () => {
    const ref = await object(await coin(Number(VALUE)));
    const pay =
      (build: BuildBlock): BuildBlock =>
      (tx) => {
        tx.setGasPayment([ref]);
        tx.setGasBudget(BUDGET);
        return build(tx);
      };
    return { id: ref.objectId, pay };
  };

  test('can be spent down to the budget and no further', async () => {
    const spend = async (amount: bigint) =>
      failure((await payingWithNewCoin()).pay((tx) => tx.keep(tx.splitCoins(tx.gas, [amount]))));
    expect(await spend(VALUE - BUDGET)).toBeUndefined();
    expect(await spend(VALUE - BUDGET + 1n)).toBe('InsufficientCoinBalance in command 0');
  });

  test('pays for the transaction that gives it away', async () => {
    const { id, pay } = await payingWithNewCoin();
    const recipient = node.accounts[4].address;
    const { gasUsed } = (await run(pay((tx) => tx.transferObjects([tx.gas], recipient)))).effects!;
    const fee = BigInt(gasUsed.computationCost) + BigInt(gasUsed.storageCost) - BigInt(gasUsed.storageRebate);
    expect(await object(id)).toMatchObject({
      owner: { AddressOwner: recipient },
      fields: { balance: `${VALUE - fee}` },
    });
  });

  test.each<[string, BuildBlock, number, number]>([
    ['a call', (tx) => tx.call('0x2::transfer::public_freeze_object', [tx.gas], SUI_COIN), 0, 0],
    ['a vector', (tx) => tx.makeMoveVec({ elements: [tx.gas] }), 0, 0],
    ['a merge', (tx) => tx.mergeCoins(tx.splitCoins(tx.gas, [1]), [tx.gas]), 1, 1],
  ])('cannot be moved into %s', async (_, build, argument, command) => {
    expect(await failure(build)).toBe(argumentError('InvalidGasCoinUsage', argument, command));
  });
});
