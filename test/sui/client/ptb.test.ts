import { bcs } from '@mysten/sui/bcs';
import { toBase64 } from '@mysten/sui/utils';
import { describe, expect, test } from 'vitest';
import { literalBytes } from '../../../server/sui/client/ptb/literals.js';
import { parsePtb } from '../../../server/sui/client/ptb/parse.js';
import { TermParser } from '../../../server/sui/client/ptb/term-parser.js';
import { tokenize } from '../../../server/sui/client/ptb/tokens.js';
import { parseTypeTag } from '../../../src/types/type-tag-parser.js';
import { clientWithNode, longForm, SUI } from './wallet.js';

// The language and its messages are those of crates/sui/src/client_ptb.

const { client, sui, ok, json, bob, newCoin, balanceOf } = await clientWithNode();
const words = (program: string) => ['ptb', ...program.split(/\s+/)];

test('results, variables, aliases and vectors of objects work together', async () => {
  const [to, coin, before] = [longForm('0x77'), await newCoin(100), BigInt(await balanceOf(bob))];
  const { effects } = await json(
    ...words(`--assign pkg @0x2 --assign amount 1_0 --split-coins gas [amount,20,0x1eu64] --assign parts
      --make-move-vec <sui::coin::Coin<${SUI}>> [parts.0,parts.1] --assign both
      --move-call pkg::pay::join_vec<${SUI}> @${coin} both
      --split-coins @${coin} [1] --assign one --merge-coins parts.2 [one]
      --transfer-objects [@${coin}] @0x77 --transfer-objects [parts.2] bob --gas-budget 50000000`),
  );
  expect(effects.status).toEqual({ status: 'success' });
  expect([await balanceOf(to), BigInt(await balanceOf(bob)) - before]).toEqual(['129', 31n]);
});

test('inputs are typed by their parameters, shared as they are borrowed, and not repeated', async () => {
  const text = await ok(
    ...words(`--move-call std::u8::max 7 7 --move-call sui::clock::timestamp_ms @0x6
      --move-call std::option::is_some<0x1::string::String> vector['a'] --serialize-unsigned-transaction --json`),
  );
  expect(bcs.TransactionData.fromBase64(text.trim()).V1.kind.ProgrammableTransaction!.inputs).toMatchObject([
    { Pure: { bytes: toBase64(Uint8Array.of(7)) } },
    { Object: { SharedObject: { objectId: longForm('0x6'), mutable: false } } },
    { Pure: { bytes: toBase64(Uint8Array.of(1, 1, 97)) } },
  ]);
});

test('a withdrawal draws on the address balance, and --summary is short', async () => {
  await ok('send-funds', '--to', 'alice', '--amount', '50');
  const summary = await json(
    ...words(
      `--move-call sui::coin::redeem_funds<${SUI}> withdrawal(8) --assign coin --transfer-objects [coin] @0x78 --summary`,
    ),
  );
  const { effects } = await client.getTransactionBlock({
    digest: summary.digest,
    options: { showEffects: true },
  });
  expect(summary).toEqual({ digest: summary.digest, status: 'Success', gas_cost: effects!.gasUsed });
  expect(await balanceOf(longForm('0x78'))).toBe('8');
});

test('--preview shows the program and runs nothing', async () => {
  expect(
    await ok(...words('--assign a none --move-call std::option::is_none <u64> a --gas-budget 5 --preview')),
  ).toBe(`\
╭──────────────────────────────────────────╮
│ PTB Preview                              │
├────────────┬─────────────────────────────┤
│ command    │ values                      │
├────────────┼─────────────────────────────┤
│ assign     │ a none                      │
│ move-call  │ std::option::is_none<u64> a │
│ gas-budget │ 5                           │
╰────────────┴─────────────────────────────╯
`);
});

test('every mistake is shown on stderr, at its place', async () => {
  const { code, stdout, stderr } = await sui(
    ...words(`--assign first --move-call std::option::isnone<u64> none --move-call std::u8::max 1 --split-coins gas [amont]
      --move-call nowhere::m::f --assign x x --split-coins gas [x]`),
  );
  expect([code, stdout]).toEqual([1, 'Could not build PTB due to previous errors\n']);
  expect(stderr).toContain(
    `  --split-coins gas [amont]\n${' '.repeat(21)}^^^^^ Unresolved identifier: 'amont'`,
  );
  for (const message of [
    'Cannot assign a value to this variable.',
    "Could not resolve function 'isnone' in module 'option'",
    'Expected 2 arguments, but got 1',
    "Unbound named address: 'nowhere'",
    "Variable 'x' is defined by itself",
  ])
    expect(stderr).toContain(message);
});

describe('the language', () => {
  test.each([
    ['--transfer-objects gas @0x1', "Expected '[' but found identifier 'gas'"],
    ['--assign gas 1', "Expected a variable name but found reserved word 'gas'."],
    ['--assign a 256u8', 'number too large to fit in target type'],
    ['--assign a @b', "Expected a numerical address but got a named address 'b'"],
    ['--assign a "b', 'Unexpected unfinished string "b..."'],
    ['--gas-budget 1 --gas-budget 2', 'Multiple gas budgets found.'],
    ['--gas-budget=1', 'Unexpected input "="'],
    ['--gas-coin 0x1', 'Expected an address'],
    ['--move-cal 0x1::a::b', "Unknown command '--move-cal'"],
    ['--move-call @mvr/app::a::b', 'Names of the Move Registry are not supported by sui-mock-node'],
    [`--assign a ${'some('.repeat(50_000)}`, 'This is nested too deeply'],
  ])('refuses %#', (program, message) => {
    expect(parsePtb(tokenize(program.split(' '))).errors[0].message).toBe(message);
  });

  const bytesOf = (literal: string, type: string) => [
    ...literalBytes(new TermParser(tokenize([literal])).value(), parseTypeTag(type)),
  ];

  test.each([
    ['"0x1"', 'vector<u8>', [3, 48, 120, 49]],
    ["'a b'", '0x1::ascii::String', [3, 97, 32, 98]],
    ['vector[some(258), none,]', 'vector<0x1::option::Option<u16>>', [2, 1, 2, 1, 0]],
    ['some(true)', 'vector<bool>', [1, 1]],
  ])('reads %s as a %s', (literal, type, bytes) => expect(bytesOf(literal, type)).toEqual(bytes));

  test.each([
    ['1u8', 'u64', "Unable to serialize '1u8' as a u64 value"],
    ['"1"', 'u64', `Unable to serialize '"1"' as a u64 value`],
    ['0x1', 'address', "Expected an integer type but got address for '1'"],
    [
      'vector[]',
      '0x1::option::Option<u8>',
      "Unable to serialize 'vector[]' as a 0x1::option::Option<u8> value",
    ],
    ['300', 'u8', 'Value 300 is too large to be a u8 value'],
    ['vector[a]', 'vector<u8>', "Unable to convert 'a' to non-object value."],
  ])('does not read %s as a %s', (literal, type, message) =>
    expect(() => bytesOf(literal, type)).toThrow(message),
  );
});
