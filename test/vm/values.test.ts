import { bcs } from '@mysten/sui/bcs';
import { beforeAll, expect, test } from 'vitest';
import { BcsError } from '../../src/types/bcs-reader.js';
import { decodeValue } from '../../src/types/decoded-value.js';
import {
  abilityNames,
  deserializeValue,
  Reference,
  serializeValue,
  toDecodedValue,
} from '../../src/vm/index.js';
import { address, compileSource, failureOf, Packages } from './harness.js';

let packages: Packages;
beforeAll(async () => {
  packages = new Packages().publish(
    '0xa',
    await compileSource(`#[allow(unused)] module p::m;
      const NESTED: vector<vector<u8>> = vector[b"a"];
      public enum Step<T> has copy, drop, store { Stay, Go { to: address, load: T } }
      public struct All has drop { a: bool, b: u8, c: u16, d: u32, e: u64, f: u128, g: u256, h: vector<u8>, i: vector<Step<u16>> }
      public fun spoil(): vector<vector<u8>> { let mut all = NESTED; all[0].push_back(0); all }`),
  );
});

test('values are encoded as the SDK encodes them', () => {
  const step = bcs.enum('Step', { Stay: null, Go: bcs.struct('Go', { to: bcs.Address, load: bcs.u16() }) });
  const numbers = [255, 65_535, 2 ** 32 - 1, 2n ** 64n - 1n, 2n ** 127n + 5n, 2n ** 255n + 7n];
  const bytes = Array(200).fill(9);
  const expected = bcs
    .tuple([
      bcs.bool(),
      bcs.u8(),
      bcs.u16(),
      bcs.u32(),
      bcs.u64(),
      bcs.u128(),
      bcs.u256(),
      bcs.vector(bcs.u8()),
      bcs.vector(step),
    ])
    .serialize([true, ...numbers, bytes, [{ Stay: true }, { Go: { to: '0x2', load: 513 } }]])
    .toBytes();
  const type = packages.type('0xa::m::All');
  const value = [true, ...numbers, bytes, [[0], [1, address('0x2'), 513]]];
  expect([...serializeValue(type, value)]).toEqual([...expected]);
  expect(deserializeValue(type, expected)).toEqual(value);
  expect(toDecodedValue(type, value)).toEqual(decodeValue(expected, type.layout));
});

test.each([
  ['bool', '02'],
  ['u16', '01'],
  ['u8', '0101'],
  ['vector<u8>', '8000'],
  ['vector<u64>', 'ffffffff07'],
  ['0xa::m::Step<u8>', '02'],
])('%s is not read from 0x%s', (type, hex) => {
  expect(() => deserializeValue(packages.type(type), Buffer.from(hex, 'hex'))).toThrow(BcsError);
});

test.each([
  ['signer', ['Drop']],
  ['vector<0x2::coin::Coin<u8>>', ['Store']],
  ['0x2::coin::Coin<signer>', ['Store', 'Key']],
  ['0xa::m::Step<0xa::m::All>', ['Drop']],
])('%s has %s', (type, abilities) => {
  expect(abilityNames(packages.type(type).abilities)).toEqual(abilities);
});

test('a constant is fresh each time it is loaded', () => {
  packages.call('0xa::m::spoil');
  expect(packages.call('0xa::m::spoil')).toEqual([[[97, 0]]]);
});

test('the natives of std::vector do what its instructions do, and abort where those fail', () => {
  const call = (name: string, ...args) => packages.call(`0x1::vector::${name}`, args, { types: ['u8'] })[0];
  const items = Reference.to(call('empty'));
  for (const item of [1, 2, 3]) call('push_back', items, item);
  call('swap', items, 0n, 2n);
  (call('borrow_mut', items, 1n) as Reference).value = 7;
  expect([call('pop_back', items), call('length', items.value), call('borrow', items.value, 0n)]).toEqual([
    1,
    2n,
    3,
  ]);
  expect(items.value).toEqual([3, 7]);
  expect(failureOf(() => call('borrow', items.value, 2n ** 64n - 1n))).toMatchObject({
    status: 'Aborted',
    code: 1n,
  });
  expect(failureOf(() => call('destroy_empty', items.value))).toMatchObject({ status: 'Aborted', code: 3n });
});
