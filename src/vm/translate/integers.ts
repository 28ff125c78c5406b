import type { ArithmeticOp, IntegerKind } from '../bytecode/module.js';
import { INTEGER_BITS } from '../bytecode/tokens.js';

/** Statements that leave their result in the first operand. `fail` gives the statement that throws an error. */
type Fail = (error: 'overflow' | 'underflow' | 'divisionByZero' | 'shiftTooFar' | 'castOutOfRange') => string;

function isBig(kind: IntegerKind): boolean {
  return INTEGER_BITS[kind] > 32;
}

export function integerLiteral(kind: IntegerKind, value: bigint): string {
  return isBig(kind) ? `${value}n` : `${value}`;
}

function maximum(kind: IntegerKind): string {
  return integerLiteral(kind, (1n << BigInt(INTEGER_BITS[kind])) - 1n);
}

/** V8 does `asUintN(64)` in a register, but calls out to compare with a constant above 2^63. */
function exceeds(kind: IntegerKind, value: string): string {
  return kind === 'u64' ? `BigInt.asUintN(64,${value})!==${value}` : `${value}>${maximum(kind)}`;
}

export function arithmetic(
  op: ArithmeticOp,
  kind: IntegerKind,
  left: string,
  right: string,
  fail: Fail,
): string {
  const divisorCheck = `if(${right}===${integerLiteral(kind, 0n)})${fail('divisionByZero')}`;
  // JavaScript's operators on 32 bits give a signed result, and its division a fraction.
  const unsigned = (operator: string): string =>
    isBig(kind) ? `${left}${operator}=${right};` : `${left}=(${left}${operator}${right})>>>0;`;
  switch (op) {
    case 'Add':
      return `${left}+=${right};if(${exceeds(kind, left)})${fail('overflow')}`;
    case 'Mul':
      // A product of two u32 may be rounded, but only when it is far above the maximum.
      return `${left}*=${right};if(${exceeds(kind, left)})${fail('overflow')}`;
    case 'Sub':
      return `if(${left}<${right})${fail('underflow')}${left}-=${right};`;
    case 'Div':
      return divisorCheck + unsigned('/');
    case 'Mod':
      return `${divisorCheck}${left}%=${right};`;
    case 'BitOr':
      return unsigned('|');
    case 'BitAnd':
      return unsigned('&');
    case 'Xor':
      return unsigned('^');
  }
}

export function shift(
  op: 'Shl' | 'Shr',
  kind: IntegerKind,
  value: string,
  distance: string,
  fail: Fail,
): string {
  const check = `if(${distance}>=${INTEGER_BITS[kind]})${fail('shiftTooFar')}`;
  if (op === 'Shr')
    return check + (isBig(kind) ? `${value}>>=BigInt(${distance});` : `${value}>>>=${distance};`);
  return isBig(kind)
    ? `${check}${value}=(${value}<<BigInt(${distance}))&${maximum(kind)};`
    : `${check}${value}=((${value}<<${distance})&${maximum(kind)})>>>0;`;
}

export function cast(from: IntegerKind, to: IntegerKind, value: string, fail: Fail): string {
  const check =
    INTEGER_BITS[to] < INTEGER_BITS[from] ? `if(${value}>${maximum(to)})${fail('castOutOfRange')}` : '';
  if (isBig(from) === isBig(to)) return check;
  return `${check}${value}=${isBig(to) ? 'BigInt' : 'Number'}(${value});`;
}
