import { expect, test } from 'vitest';
import { GasMeter } from '../../src/vm/index.js';
import { assemble, type FunctionSketch, PLAIN, ref, vector } from '../verifier/assembler.js';
import { failureOf, Packages } from './harness.js';

// Expected costs are sums over Sui's gas meter: each instruction costs 1, plus its pushes, plus their size.

function gasOf(args, ...functions: FunctionSketch[]) {
  const meter = new GasMeter();
  new Packages().publish('0xa', [assemble(...functions)]).call('0xa::m::f0', args, { meter });
  return meter.used;
}

const RET = 1;
const POP = 1;
const MOVE = 1 + 1 + 8;

test('literals and arithmetic push values of size 1', () => {
  expect(gasOf([], { code: [{ LdU64: 1n }, { LdU64: 2n }, 'Add', 'Pop', 'Ret'] })).toBe(3 * 3 + POP + RET);
});

test.each([
  ['bool', 'Bool', true, 8],
  ['u128', 'U128', 1n, 16],
  ['a struct of two u64', PLAIN, [1n, 2n], 2 + 8 + 8],
  ['three bytes', vector('U8'), [1, 2, 3], 2 + 3],
  ['two u64 in a vector', vector('U64'), [1n, 2n], 2 + 16],
  ['nested vectors', vector(vector('U16')), [[1], []], 2 + (2 + 2) + 2],
])('copying, reading and comparing %s cost its size', (_, type, value, size) => {
  expect(gasOf([value], { parameters: [type], code: [{ CopyLoc: 0 }, 'Pop', 'Ret'] })).toBe(
    2 + size + POP + RET,
  );
  expect(gasOf([value], { parameters: [ref(type)], code: [{ MoveLoc: 0 }, 'ReadRef', 'Pop', 'Ret'] })).toBe(
    MOVE + (2 + 8 + size) + POP + RET,
  );
  const compare = { parameters: [type, type], code: [{ MoveLoc: 0 }, { MoveLoc: 1 }, 'Eq', 'Pop', 'Ret'] };
  expect(gasOf([value, value], compare)).toBe(2 * MOVE + (2 + 1 + 2 * size) + POP + RET);
});

test('a caller pays nothing for what follows a call that aborts', () => {
  const meter = new GasMeter();
  const module = assemble(
    { code: [{ Call: 1 }, ...Array(50).fill('Nop'), 'Ret'] },
    { code: [{ LdU64: 1n }, 'Abort'] },
  );
  failureOf(() => new Packages().publish('0xa', [module]).call('0xa::m::f0', [], { meter }));
  expect(meter.used).toBe(1 + 3 + 1);
});

test('an endless loop pays each tier of instructions in turn, and stops when the budget is gone', () => {
  const packages = new Packages().publish('0xa', [
    assemble({ code: [...Array(6).fill('Nop'), { Branch: 0 }] }),
  ]);
  const firstTiers = 20_000 * 1 + 30_000 * 2 + 50_000 * 10 + 100_000 * 50;
  const meter = new GasMeter(firstTiers + 10_000 * 100);
  expect(failureOf(() => packages.call('0xa::m::f0', [], { meter })).error).toEqual({
    kind: 'InsufficientGas',
  });
  // 210,000 instructions are 30,000 whole turns; the next turn is the one that cannot be paid.
  expect(meter.instructions).toBe(210_007);
  expect(meter.used).toBe(meter.limit);
});

test('a copy that crosses a tier of stack size pays the new price for all of it', () => {
  const code = [{ CopyLoc: 0 }, 'Pop', { CopyLoc: 0 }, 'Pop', 'Ret'];
  const size = 60_000;
  expect(gasOf([Array(size - 2).fill(0)], { parameters: [vector('U8')], code })).toBe(
    size + 2 * size + 2 * (2 + POP) + RET,
  );
});

test('a native costs its own price until the 700th call, and that many instructions after it', () => {
  const packages = new Packages();
  const meter = new GasMeter();
  const hash = () => packages.call('0x1::hash::sha2_256', [[1, 2, 3]], { meter });
  hash();
  expect(meter.used).toBe(1 + (52 + 2 * 3) + 1 + (2 + 32));
  for (let call = 2; call <= 700; call++) hash();
  expect(meter.instructions).toBe(700);
  hash();
  expect(meter.instructions).toBe(701 + 58);
});
