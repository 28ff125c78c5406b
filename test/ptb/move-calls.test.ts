import { describe, expect, test } from 'vitest';
import { argumentError, type BuildBlock, SUI, SUI_COIN, usePrograms } from '../support/programs.js';

// Expected errors follow Sui's loading of functions and its checks of calls and of private entry arguments.

const { failure, item, type, node } = usePrograms();
const TX_CONTEXT = '0x2::tx_context::TxContext';
const inFirst = (error: string) => `${error} in command 0`;

describe('finding the function', () => {
  test.each<[string, BuildBlock, string]>([
    ['a missing function', (tx) => tx.call('args::missing'), 'FunctionNotFound'],
    ['a missing module', (tx) => tx.call('missing::nothing'), 'FunctionNotFound'],
    ['too few type arguments', (tx) => tx.call('args::read', [1]), 'VMVerificationOrDeserializationError'],
    [
      'too many type arguments',
      (tx) => tx.call('args::nothing', [], 'u8'),
      'VMVerificationOrDeserializationError',
    ],
    [
      'a type argument without the abilities of the parameter',
      (tx) => tx.call('args::discard', [tx.gas], SUI_COIN),
      'VMVerificationOrDeserializationError',
    ],
    [
      'a missing type',
      (tx) => tx.call('0x2::vec_map::empty', [], 'u8', 'vector<0x2::coin::Missing>'),
      'TypeArgumentError { argument_idx: 1, kind: TypeNotFound }',
    ],
    [
      'a type whose own argument lacks an ability',
      (tx) => tx.call('args::read', [1], type('args::Keyed<u8>')),
      'TypeArgumentError { argument_idx: 0, kind: ConstraintNotSatisfied }',
    ],
    [
      'a type without its arguments',
      (tx) => tx.call('args::read', [1], '0x2::coin::Coin'),
      'TypeArityMismatch',
    ],
  ])('%s', async (_, build, error) => expect(await failure(build)).toBe(inFirst(error)));
});

describe('what a command may call', () => {
  test.each(['args::secret', 'args::internal'])('not %s', async (target) => {
    expect(await failure((tx) => tx.call(target))).toBe(inFirst('NonEntryFunctionInvoked'));
  });

  test('not a function that only the module of its type argument may call', async () => {
    const calls: BuildBlock[] = [
      (tx) => tx.call('0x2::event::emit', [1], 'u64'),
      (tx) => tx.call('0x1::internal::permit', [], SUI),
    ];
    for (const call of calls) expect(await failure(call)).toBe(inFirst('NonEntryFunctionInvoked'));
    for (const name of ['freeze_object', 'share_object']) {
      const attempt = failure((tx) =>
        tx.call(`0x2::transfer::${name}`, [tx.call('items::new', [1])], type('items::Item')),
      );
      expect(await attempt).toBe('NonEntryFunctionInvoked in command 1');
    }
  });

  test('not a function that returns a reference', async () => {
    expect(await failure((tx) => tx.call('args::counted', [tx.call('args::note', [1])]))).toBe(
      'InvalidPublicFunctionReturnType { idx: 1 } in command 1',
    );
  });
});

describe('TxContext', () => {
  test('is supplied at any position, and any number of times by immutable reference', async () => {
    const attempt = failure((tx) => {
      tx.call('args::context_first', [tx.pure.address(node.accounts[0].address)]);
      tx.call('args::two_contexts');
    });
    expect(await attempt).toBeUndefined();
  });

  test.each([
    ['write_write', 1],
    ['write_read', 0],
    ['read_write', 1],
  ])('cannot be borrowed twice in %s', async (name, index) => {
    expect(await failure((tx) => tx.call(`args::${name}`, [], TX_CONTEXT))).toBe(
      argumentError('InvalidTxContext', index, 0),
    );
  });
});

describe('a non-public entry function', () => {
  const hot = (argument: number, command: number) =>
    argumentError('InvalidArgumentToPrivateEntryFunction', argument, command);
  const ITEM = () => type('items::Item');

  test('takes results and values that other calls have changed', async () => {
    const attempt = failure((tx) => {
      const made = tx.call('items::new', [1]);
      tx.call('items::set', [made, 2]);
      tx.call('args::private_entry', [tx.pure.u8(0), made], ITEM());
      tx.keep(made);
    });
    expect(await attempt).toBeUndefined();
  });

  test.each([
    ['private_entry', hot(1, 1)],
    ['package_entry', hot(0, 1)],
    ['public_entry', undefined],
  ])('%s while a hot potato made from its argument is out', async (name, error) => {
    const attempt = failure((tx) => {
      const potato = tx.call('args::borrow', [tx.gas], SUI_COIN);
      tx.call(`args::${name}`, name === 'private_entry' ? [tx.pure.u8(0), tx.gas] : [tx.gas], SUI_COIN);
      tx.call('args::repay', [potato]);
    });
    expect(await attempt).toBe(error);
  });

  test('may follow the repayment, an unrelated hot potato, or a value with store', async () => {
    const attempt = failure((tx) => {
      tx.call('args::repay', [tx.call('args::borrow', [tx.gas], SUI_COIN)]);
      const unrelated = tx.call('args::borrow', [5], 'u64');
      const token = tx.call('args::token_for', [tx.gas], SUI_COIN);
      tx.call('args::package_entry', [tx.gas], SUI_COIN);
      tx.call('args::repay', [unrelated]);
      tx.call('args::spend_token', [token]);
    });
    expect(await attempt).toBeUndefined();
  });

  test('refuses a value that met the hot one through other commands', async () => {
    const attempt = failure((tx) => {
      const [coin] = tx.splitCoins(tx.gas, [1]);
      const potato = tx.call('args::borrow', [tx.gas], SUI_COIN);
      tx.call('args::package_entry', [coin], SUI_COIN);
      tx.call('args::repay', [potato]);
      tx.keep(coin);
    });
    expect(await attempt).toBe(hot(0, 2));
  });

  test('refuses a value that met a shared object taken by value', async () => {
    const id = await item(0, (tx, made) => tx.call('0x2::transfer::public_share_object', [made], ITEM()));
    const attempt = failure((tx) => {
      const same = tx.call('args::identity', [tx.object(id)], ITEM());
      tx.call('args::package_entry', [same], ITEM());
      tx.call('0x2::transfer::public_share_object', [same], ITEM());
    });
    expect(await attempt).toBe(hot(0, 1));
  });

  test('takes a vector that holds a shared object', async () => {
    const id = await item(0, (tx, made) => tx.call('0x2::transfer::public_share_object', [made], ITEM()));
    const attempt = failure(async (tx) => {
      const items = tx.makeMoveVec({ elements: [await tx.input(id)] });
      tx.call('args::package_entry', [items], `vector<${ITEM()}>`);
      tx.call('items::destroy_all', [items]);
    });
    expect(await attempt).toBeUndefined();
  });
});
