import { beforeAll, expect, test } from 'vitest';
import { stdNatives } from '../../src/natives/std/index.js';
import { callFunction, decodeCleverError, GasMeter, Reference, Tracer } from '../../src/vm/index.js';
import { assemble, CHOICE } from '../verifier/assembler.js';
import { address, compileSource, failureOf, Packages } from './harness.js';

const SOURCE = `module p::m;
#[error(code = 3)] const EClosed: vector<u8> = b"The \\"shop\\" is closed";
#[error] const ELimit: u64 = 500;
#[error] const EList: vector<u16> = vector[1];
public fun closed() { abort EClosed }
public fun limit() { abort ELimit }
public fun list() { abort EList }
public fun bare() { assert!(false) }
public fun divide(a: u64, b: u64): u64 { a / b }
public fun stop(code: u64) { abort code }
public fun outer(code: u64) { middle<u8>(code) }
fun middle<T>(code: u64) { std::debug::print(&code); stop(code) }
public fun grow(items: &mut vector<u8>, extra: &u8): (u64, bool) { items.push_back(*extra); (size(items), true) }
fun size(items: &vector<u8>): u64 { items.length() }
public fun repeat(times: u64) { times.do!(|_| { size(&b"x"); }) }
public fun hash(): vector<u8> { std::hash::sha2_256(b"") }
`;

let packages: Packages;
beforeAll(async () => {
  packages = new Packages().publish('0xa', await compileSource(SOURCE));
});

const place = (functionName: string, index: number, instruction: number) => ({
  package: address('0xa'),
  module: 'm',
  function: index,
  instruction,
  functionName,
});

test('an abort has its code, its place and the calls that led to it', () => {
  const failure = failureOf(() => packages.call('0xa::m::outer', [2n ** 64n - 1n]));
  expect(failure.error).toEqual({ kind: 'MoveAbort', code: 2n ** 64n - 1n, location: place('stop', 5, 1) });
  expect(failure.detail.callStack).toEqual([
    place('stop', 5, 1),
    place('middle', 7, 3),
    place('outer', 6, 1),
  ]);
});

test('an arithmetic error is at the instruction that failed', () => {
  const failure = failureOf(() => packages.call('0xa::m::divide', [1n, 0n]));
  expect(failure.error).toEqual({ kind: 'MovePrimitiveRuntimeError', location: place('divide', 4, 2) });
  expect(failure.message).toBe('Division by zero');
});

test.each([
  ['closed', 'Aborted at line 5 with EClosed (code 3): "The \\"shop\\" is closed"'],
  ['limit', 'Aborted at line 6 with ELimit: 500'],
  ['list', 'Aborted at line 7 with EList'],
  ['bare', 'Aborted at line 8'],
])('the clever error of %s is explained', (name, message) => {
  expect(failureOf(() => packages.call(`0xa::m::${name}`)).detail.message).toBe(message);
});

test('a code that only looks like a clever error stays a number', () => {
  const module = packages.loader.getPackage(address('0xa')).findModule('m');
  expect(decodeCleverError(module, 7n)).toBeUndefined();
  expect(decodeCleverError(module, 0x8000_0001_0fff_0fffn)).toBeUndefined();
});

test('a native that aborts is the place of the abort', () => {
  const failure = failureOf(() =>
    packages.call('0x1::vector::pop_back', [Reference.to([])], { types: ['u8'] }),
  );
  expect(failure.error).toMatchObject({
    kind: 'MoveAbort',
    code: 2n,
    location: { package: address('0x1'), module: 'vector', functionName: 'pop_back', instruction: 0 },
  });
});

test('unpacking the wrong variant is a runtime error', () => {
  const unpack = { parameters: [CHOICE], code: [{ MoveLoc: 0 }, { UnpackVariant: 0 }, 'Ret'] };
  const own = new Packages().publish('0xb', [assemble(unpack)]);
  expect(own.call('0xb::m::f0', [[0]])).toEqual([]);
  expect(failureOf(() => own.call('0xb::m::f0', [[1, 5n]])).status).toBe('VariantTagMismatch');
});

test('a missing native is named, and a fault in a native is not dressed as a Move failure', () => {
  const callee = packages.loader.getFunction(address('0xa'), 'm', 'hash');
  const run = (natives) => callFunction({ natives, host: undefined, meter: new GasMeter() }, callee, []);
  expect(run(stdNatives)[0]).toHaveLength(32);
  expect(failureOf(() => run({})).message).toBe('The native function 0x1::hash::sha2_256 is not supported');
  expect(() => run({ '0x1::hash': { sha2_256: () => JSON.parse('{') } })).toThrow(SyntaxError);
});

test('a trace holds arguments as they were passed, results, and the same gas as a plain run', () => {
  const [tracer, meter] = [new Tracer(), new GasMeter()];
  packages.call('0xa::m::grow', [Reference.to([1]), 2], { tracer });
  packages.call('0xa::m::grow', [Reference.to([1]), 2], { meter });
  expect(tracer.calls).toMatchObject([
    {
      function: 'grow',
      arguments: [
        { reference: 'mutable', value: Buffer.from([1]) },
        { reference: 'immutable', value: 2, type: { kind: 'u8' } },
      ],
      results: [{ value: 2n }, { value: true }],
      gasUsed: meter.used,
      calls: [{ function: 'size', arguments: [{ value: Buffer.from([1, 2]) }], calls: [] }],
    },
  ]);
});

test('a trace of a failure keeps what was printed, and has no results for the calls that failed', () => {
  const tracer = new Tracer();
  failureOf(() => packages.call('0xa::m::outer', [9n], { tracer }));
  const [middle] = tracer.calls[0].calls;
  expect(tracer.output).toEqual(['9']);
  expect(middle).toMatchObject({ typeArguments: [{ kind: 'u8' }], results: undefined });
  expect(middle.calls).toMatchObject([
    { function: 'print', isNative: true, results: [] },
    { function: 'stop', results: undefined },
  ]);
});

test('output that does not fit in a trace is left out, and the trace says so', () => {
  const tracer = new Tracer();
  for (const length of [2, 262_144, 262_144]) {
    packages.call('0x1::debug::print', [Array(length).fill(171)], { types: ['vector<u8>'], tracer });
  }
  expect(tracer.output.map((text) => text.length)).toEqual([6, 524_290]);
  expect(tracer.truncated).toBe(true);
});

test('a trace stops growing at its limit, and says so', () => {
  const tracer = new Tracer();
  packages.call('0xa::m::repeat', [25_000n], { tracer });
  expect(tracer.truncated).toBe(true);
  expect(tracer.calls[0].calls).toHaveLength(19_999);
  expect(tracer.calls[0].results).toEqual([]);
});
