import { bcs } from '@mysten/sui/bcs';
import { describe, expect, test } from 'vitest';
import { argumentError, type BuildBlock, SUI_COIN, usePrograms } from '../support/programs.js';

// With checks off, Sui allows any function and any value, and keeps the rules on moves and borrows.

const { inspect, type } = usePrograms();
const u64 = (value: number) => [...bcs.u64().serialize(value).toBytes()];
const errorOf = async (build: BuildBlock) => (await inspect(build)).effects.status.error;

test('a private function can be called, and its result need not be used', async () => {
  const { results } = await inspect((tx) => [tx.call('args::secret'), tx.call('args::token')]);
  expect(results!.map(({ returnValues }) => returnValues)).toEqual([
    [[u64(42), 'u64']],
    [[[0], type('args::Token')]],
  ]);
});

test('bytes can stand for a struct, and a changed argument is shown', async () => {
  const { results } = await inspect((tx) => {
    const note = tx.pure.u64(5);
    const value = tx.call('args::note_value_mut', [note]);
    tx.call('args::increment', [value]);
    tx.call('args::expect', [value, 6]);
    tx.call('args::identity', [note], type('args::Note'));
  });
  expect(results![0]).toEqual({
    mutableReferenceOutputs: [[{ Input: 0 }, u64(5), type('args::Note')]],
    returnValues: [[u64(5), 'u64']],
  });
  expect(results![1].mutableReferenceOutputs).toEqual([[{ NestedResult: [0, 0] }, u64(6), 'u64']]);
  expect(results![3].returnValues).toEqual([[u64(6), type('args::Note')]]);
});

test('a split shows the coin it was taken from', async () => {
  const [{ mutableReferenceOutputs, returnValues }] = (await inspect((tx) => tx.splitCoins(tx.gas, [9])))
    .results!;
  expect(mutableReferenceOutputs).toEqual([['GasCoin', expect.any(Array), SUI_COIN]]);
  expect(returnValues![0][0].slice(32)).toEqual(u64(9));
});

test('bytes that are no value of the type fail the command that uses them', async () => {
  expect(await errorOf((tx) => tx.call('args::fail', [tx.pure.u8(1)]))).toBe(
    'InvariantViolation in command 0',
  );
});

test('private generics still cannot be called', async () => {
  expect(await errorOf((tx) => tx.call('0x2::event::emit', [1], 'u64'))).toBe(
    'NonEntryFunctionInvoked in command 0',
  );
});

test('TxContext still cannot be taken by value or returned', async () => {
  const context = '0x2::tx_context::TxContext';
  const invalid = argumentError('InvalidTxContext', 0, 0);
  expect(await errorOf((tx) => tx.call('args::discard', [0], context))).toBe(invalid);
  expect(await errorOf((tx) => tx.call('0x1::option::destroy_some', [0], context))).toBe(invalid);
});

// Sui follows children in the order of their IDs, and names the one that closes the circle.
test('an object made from bytes cannot become its own descendant', async () => {
  const id = `0x${'fe'.repeat(32)}`;
  const forged = bcs.struct('Item', { id: bcs.Address, value: bcs.u64() }).serialize({ id, value: 0 });
  expect(await errorOf((tx) => tx.call('items::add_child', [tx.pure(forged), 0, tx.pure(forged)]))).toBe(
    `CircularObjectOwnership { object: ${id} }`,
  );
});

describe('a returned reference', () => {
  test('keeps its source from being written until its last use', async () => {
    const writeThenRead = (readsAfter: boolean) =>
      errorOf((tx) => {
        const note = tx.call('args::note', [1]);
        const value = tx.call('args::note_value', [note]);
        if (!readsAfter) tx.call('args::read', [value], 'u64');
        tx.call('args::write', [note], type('args::Note'));
        if (readsAfter) tx.call('args::read', [value], 'u64');
      });
    expect(await writeThenRead(false)).toBeUndefined();
    expect(await writeThenRead(true)).toBe(argumentError('InvalidReferenceArgument', 0, 2));
  });

  test.each<[string, BuildBlock, string]>([
    ['moved', (tx) => tx.keep(tx.gas), argumentError('CannotMoveBorrowedValue', 0, 1)],
    ['split', (tx) => tx.splitCoins(tx.gas, [1]), argumentError('CannotWriteToExtendedReference', 0, 1)],
  ])('keeps its source from being %s', async (_, use, error) => {
    const attempt = errorOf((tx) => {
      const same = tx.call('args::same_coin', [tx.gas]);
      use(tx);
      tx.splitCoins(same, [1]);
    });
    expect(await attempt).toBe(error);
  });

  test('cannot become mutable, or give up a value without copy', async () => {
    expect(
      await errorOf((tx) =>
        tx.call('args::increment', [tx.call('args::note_value', [tx.call('args::note', [1])])]),
      ),
    ).toBe(argumentError('TypeMismatch', 0, 2));
    expect(
      await errorOf((tx) => tx.call('args::take', [tx.call('args::same_coin', [tx.gas])], SUI_COIN)),
    ).toBe(argumentError('TypeMismatch', 0, 1));
  });
});
