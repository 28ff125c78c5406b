import { beforeAll, expect, test } from 'vitest';
import { shortType } from '../../src/types/type-tag.js';
import { readModule, vectorToBytes } from '../../src/vm/index.js';
import { assemble } from '../verifier/assembler.js';
import { address, compile, FRAMEWORK, failureOf, Packages } from './harness.js';

const library = (version: number, extra = '') => ({
  name: 'lib',
  sources: {
    'lib.move': `module lib::lib;
      public struct Old has drop { value: u8 }
      public fun version(): u8 { ${version} }
      public fun make(): Old { Old { value: ${version} } }
      public fun fail(code: u64) { abort 10 / code }
      ${extra}`,
  },
});
const V1 = library(1);
const V2 = library(2, 'public struct New has drop {}');
const LINKED_V2 = { ...V2, publishedAt: { originalId: address('0xa1'), latestId: address('0xa2') } };
const MIDDLE = {
  name: 'middle',
  sources: {
    'middle.move': `module middle::middle;
      public struct Box has drop { old: lib::lib::Old }
      public fun version(): u8 { lib::lib::version() }
      public fun wrap(old: lib::lib::Old): Box { Box { old } }`,
  },
  dependencies: [{ ...V1, publishedAt: address('0xa1') }],
};
const APP = {
  name: 'app',
  sources: {
    'app.move': `module app::app;
      public fun versions(): (u8, u8) { (lib::lib::version(), middle::middle::version()) }
      public fun boxed(): middle::middle::Box { middle::middle::wrap(lib::lib::make()) }`,
  },
  dependencies: [LINKED_V2, { ...MIDDLE, dependencies: [LINKED_V2], publishedAt: address('0xb') }],
};

let packages: Packages;
beforeAll(async () => {
  packages = new Packages()
    .publish('0xa1', await compile(V1))
    .publish('0xa2', await compile(V2), { upgrades: '0xa1' })
    .publish('0xb', await compile(MIDDLE), { dependencies: ['0xa1'] })
    .publish('0xc', await compile(APP), { dependencies: ['0xa2', '0xb'] });
});

test('every version stays callable, and a package keeps the version it was linked against', () => {
  expect(packages.call('0xa1::lib::version')).toEqual([1]);
  expect(packages.call('0xa2::lib::version')).toEqual([2]);
  expect(packages.call('0xb::middle::version')).toEqual([1]);
});

test("in a diamond, the caller's linkage decides for all", () => {
  expect(packages.call('0xc::app::versions')).toEqual([2, 2]);
  expect(packages.call('0xc::app::boxed')).toEqual([[[2]]]);
  expect(packages.call('0xb::middle::version', [], { linkage: ['0xb', '0xa2'] })).toEqual([2]);
  expect(packages.call('0xb::middle::version')).toEqual([1]);
});

test('a type is the same through every version, and is named by the version that defined it', () => {
  const old = packages.type('0xa1::lib::Old');
  expect(packages.type('0xa2::lib::Old')).toBe(old);
  expect(packages.type('0xb::middle::Box').fields[0].type).toBe(old);
  expect(shortType(packages.type('0x1::option::Option<0xa2::lib::Old>').tag)).toBe(
    '0x1::option::Option<0xa1::lib::Old>',
  );
  expect(failureOf(() => packages.type('0xa1::lib::New')).status).toBe('TypeNotFound');
});

test('type_name tells defining from original IDs', () => {
  const ask = (name: string) =>
    packages.call(`0x1::type_name::${name}`, [], { types: ['0xa2::lib::New'] })[0];
  expect([ask('defining_id'), ask('original_id')]).toEqual([address('0xa2'), address('0xa1')]);
  expect(String(vectorToBytes(ask('with_defining_ids')[0][0]))).toBe(`${address('0xa2').slice(2)}::lib::New`);
  expect(String(vectorToBytes(ask('with_original_ids')[0][0]))).toBe(`${address('0xa1').slice(2)}::lib::New`);
});

test('an abort names the version that ran, and another runtime error the original package', () => {
  expect(failureOf(() => packages.call('0xa2::lib::fail', [1n])).error).toMatchObject({
    kind: 'MoveAbort',
    location: { package: address('0xa2') },
  });
  expect(failureOf(() => packages.call('0xa2::lib::fail', [0n])).error).toMatchObject({
    kind: 'MovePrimitiveRuntimeError',
    location: { package: address('0xa1') },
  });
});

test('another package under the same ID, as after a revert, runs its own code', () => {
  const own = new Packages();
  for (const value of [1, 2]) {
    own.publish('0xa', [assemble({ returns: ['U8'], code: [{ LdU8: value }, 'Ret'] })]);
    expect(own.call('0xa::m::f0')).toEqual([value]);
  }
});

test('a package follows a dependency that changes in place, as system packages do', () => {
  const changed = new Packages();
  for (const [id, object] of packages.objects) changed.objects.set(id, object);
  expect(changed.call('0xb::middle::version')).toEqual([1]);
  changed.store('0xa1', [...packages.objects.get(address('0xa2')).modules.values()], ['0x1', '0x2']);
  expect(changed.call('0xb::middle::version')).toEqual([2]);
  expect(changed.type('0xb::middle::Box').fields[0].type).toBe(changed.type('0xa1::lib::Old'));
  expect(packages.call('0xb::middle::version')).toEqual([1]);
});

test('only the modules that a call needs are decoded', () => {
  const own = new Packages();
  const modules = FRAMEWORK[0].map((bytes) => [readModule(bytes).self.name, bytes] as const);
  const broken = modules.map(([name, bytes]) => [name, name === 'hash' ? bytes : new Uint8Array()] as const);
  own.objects.set(address('0x1'), { ...own.objects.get(address('0x1')), modules: new Map(broken) });
  expect(own.call('0x1::hash::sha2_256', [[]])[0]).toHaveLength(32);
});

test.each([
  ['0xf::m::f', [], 'LinkerError'],
  ['0xa1::lib::missing', [], 'FunctionNotFound'],
  ['0xa1::lib::version', ['u8'], 'TypeArityMismatch'],
  ['0x2::event::emit', ['0xa1::lib::Old'], 'ConstraintNotSatisfied'],
  ['0x1::option::none', ['0x2::coin::Coin'], 'TypeArityMismatch'],
  ['0x1::option::none', ['0x2::vec_set::VecSet<0x2::object::UID>'], 'ConstraintNotSatisfied'],
])('%s<%s> fails with %s', (target, types, status) => {
  expect(failureOf(() => packages.call(target, [], { types })).status).toBe(status);
});
