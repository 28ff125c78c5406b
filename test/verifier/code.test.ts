import { describe, expect, test } from 'vitest';
import { failureOf } from '../vm/harness.js';
import {
  assemble,
  CHOICE,
  type FunctionSketch,
  holder,
  LINEAR,
  mut,
  PLAIN,
  ref,
  T0,
  vector,
  verify,
} from './assembler.js';

const ONE = { LdU64: 1n };
const move = (local: number) => ({ MoveLoc: local });
const copy = (local: number) => ({ CopyLoc: local });
const store = (local: number) => ({ StLoc: local });

function rejects(cases: [string, RegExp, ...FunctionSketch[]][]) {
  test.each(cases)('%s', (_, message, ...functions) => {
    const failure = failureOf(() => verify(assemble(...functions)));
    expect(failure.message).toMatch(message);
    expect(failure.error).toEqual({ kind: 'VMVerificationOrDeserializationError' });
  });
}

function nestedLoops(depth: number) {
  const heads = Array.from({ length: depth }, () => 'Nop');
  const tails = heads.flatMap((_, index) => ['LdTrue', { BrTrue: depth - 1 - index }]);
  return { code: [...heads, ...tails, 'Ret'] };
}

describe('control flow and stack balance', () => {
  rejects([
    ['an empty body', /runs off the end/, { code: [] }],
    ['a last instruction that falls through', /runs off the end/, { code: ['LdTrue', { BrTrue: 0 }] }],
    ['a branch past the end', /branches past its end/, { code: [{ Branch: 1 }] }],
    [
      'a loop with two entries',
      /more than one entry/,
      { code: ['LdTrue', { BrTrue: 3 }, 'Nop', { Branch: 2 }] },
    ],
    ['six nested loops', /nested loops is 6/, nestedLoops(6)],
    ['1,025 blocks', /basic blocks is 1025/, { code: Array(1025).fill('Ret') }],
    ['an unused jump table', /never used/, { code: ['Ret'], jumpTables: [[0, 0]] }],
    [
      'a jump table that misses a variant',
      /does not cover/,
      { parameters: [ref(CHOICE)], code: [move(0), { VariantSwitch: 0 }, 'Ret'], jumpTables: [[2]] },
    ],
    ['a pop from the empty stack', /too few values/, { code: ['Pop', 'Ret'] }],
    ['a value left for the next block', /ends with values/, { code: [ONE, { Branch: 2 }, 'Pop', 'Ret'] }],
    [
      '1,025 operands',
      /height of the stack is 1025/,
      { code: [...Array(1025).fill(ONE), { VecPack: [['U64'], 1025n] }, 'Pop', 'Ret'] },
    ],
    [
      '10,001 pushes in a block',
      /pushes in a block is 10001/,
      { code: [...Array(10_001).fill([ONE, 'Pop']).flat(), 'Ret'] },
    ],
  ]);

  test('the limits themselves are allowed', () => {
    const operands = { code: [...Array(1024).fill(ONE), { VecPack: [['U64'], 1024n] }, 'Pop', 'Ret'] };
    expect(() => verify(assemble(nestedLoops(5), { code: Array(1024).fill('Ret') }, operands))).not.toThrow();
  });
});

describe('types and abilities', () => {
  rejects([
    [
      'mixed widths',
      /function f0: offset 2: Add takes u8, not u64/,
      { code: [ONE, { LdU8: 1 }, 'Add', 'Pop', 'Ret'] },
    ],
    ['arithmetic on booleans', /takes an integer/, { code: ['LdTrue', 'LdTrue', 'Add', 'Pop', 'Ret'] }],
    ['a shift by a u64', /Shl takes u8/, { code: [ONE, ONE, 'Shl', 'Pop', 'Ret'] }],
    [
      'a cast of a struct',
      /takes an integer/,
      { parameters: [PLAIN], code: [move(0), 'CastU64', 'Pop', 'Ret'] },
    ],
    ['a branch on an integer', /takes bool/, { code: [ONE, { BrTrue: 2 }, 'Ret'] }],
    ['an abort with a u8', /Abort takes u64/, { code: [{ LdU8: 1 }, 'Abort'] }],
    [
      'one struct returned as another',
      /Ret takes 0xa::m::Linear/,
      { parameters: [PLAIN], returns: [LINEAR], code: [move(0), 'Ret'] },
    ],
    ['a wrong type in unreachable code', /Not takes bool/, { code: ['Ret', ONE, 'Not', 'Pop', 'Ret'] }],
    [
      'a mutable reference passed unfrozen',
      /Call takes &u64/,
      { parameters: [mut('U64')], code: [move(0), { Call: 1 }, 'Ret'] },
      { parameters: [ref('U64')], code: ['Ret'] },
    ],
    [
      'a write through &',
      /WriteRef takes &mut u64/,
      { parameters: [ref('U64')], code: [ONE, move(0), 'WriteRef', 'Ret'] },
    ],
    ['a read of what is no reference', /ReadRef takes &u64/, { code: [ONE, 'ReadRef', 'Pop', 'Ret'] }],
    [
      'a mutable field of &',
      /takes &mut 0xa::m::Plain/,
      { parameters: [ref(PLAIN)], code: [move(0), { MutBorrowField: 0 }, 'Pop', 'Ret'] },
    ],
    [
      'a field of another struct',
      /takes &0xa::m::Plain/,
      { parameters: [ref(LINEAR)], code: [move(0), { ImmBorrowField: 0 }, 'Pop', 'Ret'] },
    ],
    [
      'a push to &vector',
      /takes &mut vector/,
      { parameters: [ref(vector('U64'))], code: [move(0), ONE, { VecPushBack: ['U64'] }, 'Ret'] },
    ],
    [
      'a vector of references',
      /no reference can be/,
      { parameters: [ref('U64')], code: [move(0), { VecPack: [[ref('U64')], 1n] }, 'Pop', 'Ret'] },
    ],
    [
      'a reference to a reference',
      /cannot be borrowed/,
      { parameters: [ref('U64')], code: [{ ImmBorrowLoc: 0 }, 'Pop', 'Ret'] },
    ],
    [
      'a switch on a struct',
      /takes &Choice/,
      { parameters: [ref(PLAIN)], code: [move(0), { VariantSwitch: 0 }, 'Ret'], jumpTables: [[2, 2]] },
    ],
    [
      'a generic struct packed without arguments',
      /wrong number of type arguments/,
      { code: [ONE, { Pack: 2 }, 'Pop', 'Ret'] },
    ],
    [
      'an unmet constraint',
      /Linear lacks copy, which Holder requires/,
      { locals: [vector(holder(LINEAR))], code: ['Ret'] },
    ],
    ['an undeclared type parameter', /type parameter 0 is not declared/, { locals: [T0], code: ['Ret'] }],
    [
      'a copy without copy',
      /lacks copy, which CopyLoc/,
      { parameters: [LINEAR], returns: [LINEAR, LINEAR], code: [copy(0), move(0), 'Ret'] },
    ],
    [
      'a read without copy',
      /T0 lacks copy, which ReadRef/,
      { typeParameters: [2], parameters: [ref(T0)], returns: [T0], code: [move(0), 'ReadRef', 'Ret'] },
    ],
    [
      'a pop without drop',
      /lacks drop, which Pop/,
      { parameters: [vector(LINEAR)], code: [move(0), 'Pop', 'Ret'] },
    ],
    [
      'a write over a value without drop',
      /lacks drop, which WriteRef/,
      { parameters: [LINEAR, mut(LINEAR)], code: [move(0), move(1), 'WriteRef', 'Ret'] },
    ],
    [
      'a comparison without drop',
      /lacks drop, which Eq/,
      { parameters: [LINEAR, LINEAR], code: [move(0), move(1), 'Eq', 'Pop', 'Ret'] },
    ],
  ]);
});

describe('locals', () => {
  rejects([
    ['an index out of bounds', /local index/, { code: [move(0), 'Pop', 'Ret'] }],
    ['a use before the first store', /may hold no value/, { locals: ['U64'], code: [copy(0), 'Pop', 'Ret'] }],
    [
      'a second move',
      /may hold no value/,
      { parameters: [LINEAR], returns: [LINEAR, LINEAR], code: [move(0), move(0), 'Ret'] },
    ],
    ['a move in a loop', /may hold no value/, { parameters: ['U64'], code: [move(0), 'Pop', { Branch: 0 }] }],
    [
      'a store on one path only',
      /may hold no value/,
      { locals: ['U64'], code: ['LdTrue', { BrTrue: 4 }, ONE, store(0), copy(0), 'Pop', 'Ret'] },
    ],
    ['a value left behind', /local 0 may still hold/, { parameters: [LINEAR], code: ['Ret'] }],
    [
      'a value overwritten',
      /local 0 may still hold/,
      { parameters: [LINEAR, LINEAR], returns: [LINEAR], code: [move(1), store(0), move(0), 'Ret'] },
    ],
    [
      'a value consumed on one path only',
      /local 0 may still hold/,
      { parameters: [LINEAR], code: ['LdTrue', { BrTrue: 5 }, move(0), { Unpack: 1 }, 'Pop', 'Ret'] },
    ],
  ]);
});

describe('references', () => {
  const BORROWED = /used while it is still borrowed/;
  rejects([
    [
      'a reference to a local returned',
      /outlives the function/,
      { parameters: ['U64'], returns: [ref('U64')], code: [{ ImmBorrowLoc: 0 }, 'Ret'] },
    ],
    [
      'the same, through a call',
      /outlives the function/,
      { parameters: ['U64'], returns: [ref('U64')], code: [{ ImmBorrowLoc: 0 }, { Call: 1 }, 'Ret'] },
      { parameters: [ref('U64')], returns: [ref('U64')], code: [move(0), 'Ret'] },
    ],
    [
      'a move of a borrowed local',
      /MoveLoc of local 0 conflicts/,
      { parameters: ['U64'], code: [{ ImmBorrowLoc: 0 }, move(0), 'Pop', 'Pop', 'Ret'] },
    ],
    [
      'a store to a borrowed local',
      /StLoc of local 0 conflicts/,
      { parameters: ['U64'], code: [{ ImmBorrowLoc: 0 }, ONE, store(0), 'Pop', 'Ret'] },
    ],
    [
      'a copy of a mutably borrowed local',
      /CopyLoc of local 0 conflicts/,
      { parameters: ['U64'], code: [{ MutBorrowLoc: 0 }, copy(0), 'Pop', 'Pop', 'Ret'] },
    ],
    [
      'a write under an earlier &',
      BORROWED,
      {
        parameters: ['U64'],
        code: [{ ImmBorrowLoc: 0 }, ONE, { MutBorrowLoc: 0 }, 'WriteRef', 'Pop', 'Ret'],
      },
    ],
    [
      'one &mut passed twice',
      BORROWED,
      { parameters: [mut('U64')], code: [copy(0), move(0), { Call: 1 }, 'Ret'] },
      { parameters: [mut('U64'), mut('U64')], code: ['Ret'] },
    ],
    [
      'one field returned twice',
      BORROWED,
      {
        parameters: [mut(PLAIN)],
        returns: [mut('U64'), mut('U64')],
        code: [copy(0), { MutBorrowField: 0 }, move(0), { MutBorrowField: 0 }, 'Ret'],
      },
    ],
    [
      'a pop under a borrowed element',
      BORROWED,
      {
        parameters: [mut(vector('U64'))],
        code: [
          copy(0),
          ONE,
          { VecImmBorrow: ['U64'] },
          move(0),
          { VecPopBack: ['U64'] },
          'Pop',
          'Pop',
          'Ret',
        ],
      },
    ],
    [
      'a new variant under a borrowed field',
      BORROWED,
      {
        parameters: [mut(CHOICE)],
        code: [copy(0), { UnpackVariantMutRef: 1 }, { PackVariant: 0 }, move(0), 'WriteRef', 'Pop', 'Ret'],
      },
    ],
    [
      'a freeze under a mutable field',
      /still borrowed mutably/,
      {
        parameters: [mut(PLAIN)],
        code: [copy(0), { MutBorrowField: 0 }, move(0), 'FreezeRef', 'Pop', 'Pop', 'Ret'],
      },
    ],
    [
      'a borrow made on one path only',
      /StLoc of local 1 conflicts/,
      {
        parameters: [ref('U64'), 'U64'],
        code: ['LdTrue', { BrTrue: 4 }, { ImmBorrowLoc: 1 }, store(0), ONE, store(1), move(0), 'Pop', 'Ret'],
      },
    ],
    [
      'a borrow from the previous turn of a loop',
      /StLoc of local 1 conflicts/,
      {
        parameters: [ref('U64'), 'U64'],
        code: [ONE, store(1), { ImmBorrowLoc: 1 }, store(0), { Branch: 0 }],
      },
    ],
  ]);

  test('different fields can be borrowed mutably together', () => {
    const code = [copy(0), { MutBorrowField: 0 }, move(0), { MutBorrowField: 1 }, 'Ret'];
    expect(() =>
      verify(assemble({ parameters: [mut(PLAIN)], returns: [mut('U64'), mut('U64')], code })),
    ).not.toThrow();
  });

  test('a function whose borrows multiply is refused instead of analysed for minutes', () => {
    const many = Array(120).fill(ref('U64'));
    const calls = Array(80).fill({ Call: 1 });
    const code = [...many.map((_, local) => copy(local)), ...calls, 'Ret'];
    const module = assemble(
      { parameters: many, returns: many, code },
      { parameters: many, returns: many, code: [ONE, 'Abort'] },
    );
    expect(failureOf(() => verify(module)).error).toEqual({ kind: 'SuiMoveVerificationTimedout' });
  });
});
