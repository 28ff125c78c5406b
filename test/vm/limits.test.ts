import { execFileSync } from 'node:child_process';
import { beforeAll, expect, test } from 'vitest';
import { GasMeter, Reference, Tracer } from '../../src/vm/index.js';
import { assemble } from '../verifier/assembler.js';
import { compileSource, failureOf, Packages } from './harness.js';

const range = (length: number) => Array.from({ length }, (_, index) => index);

let packages: Packages;
beforeAll(async () => {
  const nested = range(128).map(
    (level) => `
    public struct N${level + 1} has drop { inner: N${level} }
    public fun nest${level + 1}(): N${level + 1} { N${level + 1} { inner: nest${level}() } }`,
  );
  const doubled = range(40).map(
    (level) =>
      `public struct D${level + 1}<T> has drop { a: vector<D${level}<L<T>>>, b: vector<D${level}<R<T>>> }`,
  );
  const source = `#[allow(unused)] module p::m;
    public struct N0 has drop { inner: bool }
    public fun nest0(): N0 { N0 { inner: true } }
    ${nested.join('')}
    public struct L<phantom T> has drop {}
    public struct R<phantom T> has drop {}
    public struct D0<T> has drop { value: bool }
    ${doubled.join('')}
    public fun doubled(): D40<u8> { D40 { a: vector[], b: vector[] } }
    public fun doubled_bytes(): vector<u8> { std::bcs::to_bytes(&doubled()) }
    ${range(30)
      .map((level) => `public fun fan${level + 1}<T>() { fan${level}<L<T>>(); fan${level}<R<T>>() }`)
      .join('')}
    fun fan0<T>() {}
    public fun serialise_forever() {
      let items = vector::tabulate!(100, |_| nest100());
      loop { std::bcs::to_bytes(&items); }
    }
    public fun push(items: &mut vector<u8>) { items.push_back(0) }
    public fun forward<T>() { sink<T>() }
    fun sink<T>() {}
    public fun hoard() { let mut all = vector[b"0123456789"]; loop { let again = all; all.append(again) } }`;
  packages = new Packages().publish('0xa', await compileSource(source));
});

test('a vector holds 262,144 elements and no more', () => {
  const items = Reference.to(Array(262_143).fill(0));
  packages.call('0xa::m::push', [items]);
  expect(failureOf(() => packages.call('0xa::m::push', [items]))).toMatchObject({
    status: 'VectorOperationError',
    code: 4n,
  });
});

test('values nest 128 deep and no more', () => {
  expect(JSON.stringify(packages.call('0xa::m::nest126')[0])).toBe(
    `${'['.repeat(127)}true${']'.repeat(127)}`,
  );
  expect(failureOf(() => packages.call('0xa::m::nest127')).error).toMatchObject({
    kind: 'MovePrimitiveRuntimeError',
    location: { functionName: 'nest127' },
  });
});

test("a call's type arguments and its caller's may have 127 nodes together", () => {
  const nested = (nodes: number) => range(nodes - 1).reduce((type) => type.vector, packages.type('u8'));
  const forward = (nodes: number) => packages.call('0xa::m::forward', [], { types: [nested(nodes)] });
  expect(forward(63)).toEqual([]);
  expect(failureOf(() => forward(64)).status).toBe('TooManyTypeNodes');
});

test('a type that unfolds exponentially can be built, but has no layout', () => {
  expect(packages.call('0xa::m::doubled')).toEqual([[[], []]]);
  expect(failureOf(() => packages.call('0xa::m::doubled_bytes')).status).toBe('TooManyTypeNodes');
});

test('calls that fan out into endless instances are refused, and the next call is not', () => {
  const fan = (levels: number) => packages.call(`0xa::m::fan${levels}`, [], { types: ['u8'] });
  expect(failureOf(() => fan(30)).message).toMatch(/instances of generic types and functions/);
  expect(fan(10)).toEqual([]);
});

test('serialising deep values, which gas hardly pays for, has a limit of its own', () => {
  const meter = new GasMeter(5_000_000_000);
  expect(failureOf(() => packages.call('0xa::m::serialise_forever', [], { meter })).message).toMatch(
    /seconds on serialising values/,
  );
});

test('copies that would fill a small heap end in an error, and the next call has room again', () => {
  const script = `
    import { assemble, vector } from './test/verifier/assembler.ts';
    import { Packages } from './test/vm/harness.ts';
    import { Reference } from './src/vm/index.ts';
    const lists = vector(vector('U8'));
    const code = [{ CopyLoc: 0 }, { CopyLoc: 1 }, { VecPushBack: [lists] }, { Branch: 0 }];
    const module = assemble({ parameters: [{ MutableReference: vector(lists) }, lists], code });
    try {
      new Packages().publish('0xa', [module]).call('0xa::m::f0', [Reference.to([]), Array(10000).fill([])]);
    } catch (error) {
      console.log(error.message);
    }
    const copy = assemble({ parameters: [vector('U8')], code: [...Array(9).fill([{ CopyLoc: 0 }, 'Pop']).flat(), 'Ret'] });
    new Packages().publish('0xa', [copy]).call('0xa::m::f0', [Array(100000).fill(0)]);`;
  const flags = ['--max-old-space-size=150', '--import=tsx', '--input-type=module'];
  expect(execFileSync(process.execPath, [...flags, '--eval', script], { encoding: 'utf8' })).toMatch(
    /needs more memory/,
  );
});

test('copies that double without end run out of gas', () => {
  const meter = new GasMeter(100_000_000);
  expect(failureOf(() => packages.call('0xa::m::hoard', [], { meter })).status).toBe('OutOfGas');
});

test.each([
  ['6 parameters', 6],
  ['128 parameters', 128],
])("recursion with %s and the largest frames ends in Move's error, not the host's", (_, count) => {
  const locals = range(255 - count).flatMap((index) => [{ LdU64: 1n }, { StLoc: count + index }]);
  const operands = [...Array(900).fill({ LdU64: 1n }), { VecPack: [['U64'], 900n] }, 'Pop'];
  const recurse = [...range(count).map((local) => ({ CopyLoc: local })), { Call: 0 }, 'Ret'];
  const module = assemble({
    parameters: Array(count).fill('U64'),
    locals: Array(255 - count).fill('U64'),
    code: [...locals, ...operands, ...recurse],
  });
  const own = new Packages().publish('0xb', [module]);
  for (const tracer of [undefined, new Tracer()]) {
    const failure = failureOf(() => own.call('0xb::m::f0', Array(count).fill(1n), { tracer }));
    expect(failure.status).toBe('CallStackOverflow');
    expect(failure.callStack).toHaveLength(1025);
  }
});

test('locals and operands beyond those kept in variables hold their values', () => {
  const stores = range(100).flatMap((local) => [{ LdU64: BigInt(local) }, { StLoc: local }]);
  const loads = range(100).map((local) => ({ MoveLoc: local }));
  const types = Array(100).fill('U64');
  const module = assemble(
    { locals: types, returns: types, code: [...stores, ...loads, { Call: 1 }, 'Ret'] },
    { parameters: types, returns: types, code: [...loads.toReversed(), 'Ret'] },
  );
  expect(new Packages().publish('0xb', [module]).call('0xb::m::f0')).toEqual(
    range(100).map(BigInt).reverse(),
  );
});
