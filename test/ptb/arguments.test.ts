import { bcs } from '@mysten/sui/bcs';
import { describe, expect, test } from 'vitest';
import { abortIn, argumentError, type BuildBlock, SUI_COIN, usePrograms } from '../support/programs.js';

// Expected errors follow Sui's static typing of programs and its `programmable` transactional tests.

const { failure, run, inspect, item, type, node } = usePrograms();
const bytes = (...values: number[]) => Uint8Array.from(values);
const result = (Result: number) => ({ $kind: 'Result', Result }) as const;

describe('naming an argument', () => {
  test.each<[string, BuildBlock, string]>([
    [
      'the result of the command itself',
      (tx) => tx.call('args::discard', [result(0)], 'u64'),
      argumentError('IndexOutOfBounds { idx: 0 }', 0, 0),
    ],
    [
      'a missing result, before an earlier argument is typed',
      (tx) => tx.call('args::expect', [tx.gas, result(0)]),
      argumentError('IndexOutOfBounds { idx: 0 }', 1, 0),
    ],
    [
      'a third result of two',
      (tx) => tx.call('args::discard', [tx.call('args::pair')[2]], 'u64'),
      argumentError('SecondaryIndexOutOfBounds { result_idx: 0, secondary_idx: 2 }', 0, 1),
    ],
    [
      'two results as one',
      (tx) => tx.call('args::discard', [tx.call('args::pair')], 'u64'),
      argumentError('InvalidResultArity { result_idx: 0 }', 0, 1),
    ],
    [
      'no result as one',
      (tx) => tx.call('args::discard', [tx.call('args::nothing')], 'u64'),
      argumentError('InvalidResultArity { result_idx: 0 }', 0, 1),
    ],
    ['too few', (tx) => tx.call('args::expect', [1]), 'ArityMismatch in command 0'],
    ['too many', (tx) => tx.call('args::nothing', [1]), 'ArityMismatch in command 0'],
    [
      'a result of another type',
      (tx) => tx.call('args::expect', [7, tx.call('args::pair')[1]]),
      argumentError('TypeMismatch', 1, 1),
    ],
  ])('%s', async (_, build, error) => expect(await failure(build)).toBe(error));

  test('an input that is not there', async () => {
    const commands = [{ SplitCoins: { coin: { GasCoin: true }, amounts: [{ Input: 3 }] } }];
    const transactionBlock = bcs.TransactionKind.serialize({
      ProgrammableTransaction: { inputs: [], commands },
    }).toBytes();
    const { effects } = await node.client.devInspectTransactionBlock({
      sender: node.accounts[0].address,
      transactionBlock,
    });
    expect(effects.status.error).toBe(argumentError('IndexOutOfBounds { idx: 3 }', 1, 0));
  });

  test('a single result may be named as the first of several', async () => {
    expect(
      await failure((tx) => tx.call('args::expect', [tx.call('args::identity', [3], 'u64')[0], 3])),
    ).toBeUndefined();
  });
});

describe('pure inputs', () => {
  test('strings, IDs and options are decoded', async () => {
    const { results } = await inspect((tx) =>
      tx.call('args::primitives', [
        tx.pure.string('żółw'),
        tx.pure.string('abc'),
        tx.pure.id('0x6'),
        tx.pure(bcs.option(bcs.vector(bcs.u16())).serialize([1, 2])),
      ]),
    );
    expect(results![0].returnValues).toEqual([[[7 + 3 + 32 + 2, 0, 0, 0, 0, 0, 0, 0], 'u64']]);
  });

  test.each([
    ['bool', bytes(2)],
    ['u64', bytes(1, 0, 0, 0, 0, 0, 0)],
    ['u8', bytes(1, 0)],
    ['u8', bytes()],
    ['address', new Uint8Array(31)],
    ['0x2::object::ID', new Uint8Array(33)],
    ['0x1::string::String', bytes(2, 0xc3, 0x28)],
    ['0x1::ascii::String', bytes(2, 0xc3, 0xa9)],
    ['0x1::option::Option<u8>', bytes(2, 1, 1)],
    ['vector<0x1::option::Option<0x1::ascii::String>>', bytes(2, 0, 1, 1, 0x80)],
    ['vector<u8>', bytes(0x80, 0)],
    ['vector<u64>', bytes(0xff, 0xff, 0xff, 0xff, 0x07)],
  ])('invalid bytes for %s', async (name, input) => {
    expect(await failure((tx) => tx.call('args::read', [tx.pure(input)], name))).toBe(
      argumentError('InvalidBCSBytes', 0, 0),
    );
  });

  test.each([
    () => type('args::Note'),
    () => `vector<${type('args::Note')}>`,
    () => `0x1::option::Option<${SUI_COIN}>`,
    () => '0x2::object::UID',
    () => 'signer',
  ])('bytes cannot stand for a struct or a signer (%#)', async (name) => {
    expect(await failure((tx) => tx.call('args::read', [tx.pure(bytes(0))], name()))).toBe(
      argumentError('InvalidUsageOfPureArg', 0, 0),
    );
  });

  test('one input is a separate value at each type it is used at', async () => {
    const { results } = await inspect((tx) => {
      const input = tx.pure(bytes(7, 0, 0, 0, 0, 0, 0, 0));
      tx.call('args::increment', [input]);
      tx.call('args::identity', [input], 'u64');
      tx.call('args::identity', [input], 'vector<u8>');
    });
    expect(results!.map(({ returnValues }) => returnValues?.[0][0][0])).toEqual([undefined, 8, 7]);
  });

  test('a copy is not changed by later writes', async () => {
    const error = await failure((tx) => {
      const list = tx.pure.vector('u64', [1, 2]);
      const copy = tx.call('args::identity', [list], 'vector<u64>');
      tx.call('0x1::vector::push_back', [list, 4], 'u64');
      tx.call('args::expect', [tx.call('args::sum', [copy]), 3]);
      tx.call('args::expect', [tx.call('args::sum', [list]), 7]);
    });
    expect(error).toBeUndefined();
  });
});

describe('moves and borrows', () => {
  test.each([
    ['read_read', undefined],
    ['read_write', argumentError('InvalidReferenceArgument', 1, 0)],
    ['write_read', argumentError('InvalidReferenceArgument', 0, 0)],
    ['write_write', argumentError('InvalidReferenceArgument', 0, 0)],
    ['read_take', argumentError('CannotMoveBorrowedValue', 1, 0)],
    ['take_read', argumentError('ArgumentWithoutValue', 1, 0)],
  ])('one object twice in %s', async (name, error) => {
    const id = await item();
    const attempt = failure(async (tx) => {
      const input = await tx.input(id);
      tx.call(`args::${name}`, [input, input], type('items::Item'));
    });
    expect(await attempt).toBe(error);
  });

  test('a borrowed value may be copied', async () => {
    const attempt = failure((tx) => {
      const note = tx.call('args::note', [1]);
      tx.call('args::write_copy', [note, note], type('args::Note'));
    });
    expect(await attempt).toBeUndefined();
  });

  test('a moved value cannot be used again', async () => {
    const attempt = failure((tx) => {
      const made = tx.call('items::new', [1]);
      tx.keep(made);
      tx.call('items::value', [made]);
    });
    expect(await attempt).toBe(argumentError('ArgumentWithoutValue', 0, 2));
  });

  test.each([
    ['items::value', undefined],
    ['args::write', argumentError('InvalidObjectByMutRef', 0, 0)],
    ['items::destroy', argumentError('InvalidObjectByValue', 0, 0)],
  ])('a frozen or read-only shared object in %s', async (target, error) => {
    const itemType = type('items::Item');
    for (const place of ['public_freeze_object', 'public_share_object']) {
      const id = await item(0, (tx, made) => tx.call(`0x2::transfer::${place}`, [made], itemType));
      const typeArguments = target === 'args::write' ? [itemType] : [];
      const attempt = failure(
        async (tx) => void tx.call(target, [await tx.input(id, 'readOnly')], ...typeArguments),
      );
      expect(await attempt).toBe(error);
    }
  });
});

describe('unused results', () => {
  const unused = (command: number, index: number) =>
    `UnusedValueWithoutDrop { result_idx: ${command}, secondary_idx: ${index} }`;

  test.each<[string, BuildBlock, string | undefined]>([
    ['with drop', (tx) => tx.call('args::pair'), undefined],
    ['without drop', (tx) => [tx.call('args::nothing'), tx.call('args::token')], unused(1, 0)],
    ['the second of two coins', (tx) => tx.keep(tx.splitCoins(tx.gas, [1, 2])[0]), unused(0, 1)],
    ['an empty vector of objects', (tx) => tx.makeMoveVec({ type: SUI_COIN, elements: [] }), unused(0, 0)],
    [
      'with copy, last used by value',
      (tx) => {
        const ticket = tx.call('args::ticket');
        tx.call('args::punch', [ticket]);
        tx.call('args::punch', [ticket]);
      },
      undefined,
    ],
    [
      'with copy, last used by reference',
      (tx) => {
        const ticket = tx.call('args::ticket');
        tx.call('args::punch', [ticket]);
        tx.call('args::read', [ticket], type('args::Ticket'));
      },
      unused(0, 0),
    ],
  ])('%s', async (_, build, error) => expect(await failure(build)).toBe(error));
});

describe('the whole program is checked before any command runs', () => {
  test('an abort is reported when nothing else is wrong', async () => {
    expect(await failure((tx) => tx.call('args::fail', [9]))).toMatch(abortIn('args', 'fail', 9));
  });

  test('each check wins over the later ones, wherever its command stands', async () => {
    const faults: [BuildBlock, string][] = [
      [(tx) => tx.call('args::fail', [9]), 'MoveAbort'],
      [(tx) => tx.call('args::token'), 'UnusedValueWithoutDrop'],
      [(tx) => tx.call('args::write_write', [tx.gas, tx.gas], SUI_COIN), 'InvalidReferenceArgument'],
      [(tx) => tx.call('args::internal'), 'NonEntryFunctionInvoked in command 3'],
      [(tx) => tx.call('args::take', [tx.gas], SUI_COIN), 'InvalidGasCoinUsage } in command 4'],
      [(tx) => tx.call('args::fail', [tx.pure.u8(1)]), 'InvalidBCSBytes } in command 5'],
      [(tx) => tx.call('args::fail'), 'ArityMismatch in command 6'],
      [(tx) => tx.call('args::missing'), 'FunctionNotFound in command 7'],
    ];
    for (const [index, [, error]] of faults.entries()) {
      expect(await failure((tx) => faults.slice(0, index + 1).map(([build]) => build(tx)))).toContain(error);
    }
  });

  test('a failure undoes the commands before it', async () => {
    const id = await item(1);
    await failure((tx) => [tx.call('items::set', [tx.object(id), 2]), tx.call('args::fail', [0])]);
    await run((tx) => tx.call('args::expect', [tx.call('items::value', [tx.object(id)]), 1]));
    const { data } = await node.client.getObject({ id, options: { showContent: true } });
    expect(data!.content).toMatchObject({ fields: { value: '1' } });
  });
});
