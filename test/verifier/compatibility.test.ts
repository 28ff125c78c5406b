import { beforeAll, expect, test } from 'vitest';
import { type CompiledModule, readModule } from '../../src/vm/index.js';
import { findIncompatibility } from '../../src/vm/verifier/index.js';
import { compileSource } from '../vm/harness.js';

const ORIGINAL = `
  const LABEL: vector<u8> = b"one";
  public struct Item<phantom T> has store { size: u64 }
  public enum Mode has drop { On, Off }
  public fun open<T: copy + drop>(_: T): u8 { 1 }
  public fun label(): vector<u8> { LABEL }
  public(package) fun inner(): u8 { 2 }
  entry fun door(_: u8) {}`;

const POLICIES = ['compatible', 'additive', 'dependenciesOnly'] as const;

/** Each change, and how many of the policies allow it, from the most lenient on. */
const CHANGES: [string, string, string, number][] = [
  ['nothing', '', '', 3],
  ['a function is added in front', 'const LABEL', 'public fun added(): address { @0x7 } const LABEL', 2],
  ['a type is added in front', 'const LABEL', 'public struct Added { a: bool } const LABEL', 2],
  ['a body changes', '{ 1 }', '{ 3 }', 1],
  ['a constant changes', 'b"one"', 'b"two"', 1],
  ['a constraint is relaxed', 'T: copy + drop', 'T: drop', 1],
  ['a package function is removed', 'public(package) fun inner(): u8 { 2 }', '', 1],
  ['a package function becomes public', 'public(package)', 'public', 1],
  ['a private entry function changes its signature', 'door(_: u8)', 'door(_: u64)', 1],
  ['a constraint is added', 'T: copy + drop', 'T: copy + drop + store', 0],
  ['a public function is removed', 'fun open', 'fun opened', 0],
  ['a public function is hidden', 'public fun open', 'public(package) fun open', 0],
  ['a public function changes its result', 'u8 { 1 }', 'u64 { 1 }', 0],
  ['a struct gains an ability', 'has store', 'has store, drop', 0],
  ['a struct loses an ability', 'has store', '', 0],
  ['a field is renamed', 'size', 'length', 0],
  ['a field changes its type', 'size: u64', 'size: u128', 0],
  ['a parameter stops being phantom', 'phantom T', 'T', 0],
  ['a type is removed', 'enum Mode', 'enum State', 0],
  ['a variant is added', 'On, Off', 'On, Off, Idle', 0],
  ['variants swap places', 'On, Off', 'Off, On', 0],
];

let versions: CompiledModule[];
beforeAll(async () => {
  // One build holds every version, each as a module of its own, which then takes the name `m00`.
  const names = CHANGES.map((_, index) => `m${String(index).padStart(2, '0')}`);
  const sources = CHANGES.map(
    ([, from, to], index) => `#[allow(unused)] module p::${names[index]} { ${ORIGINAL.replace(from, to)} }`,
  );
  const modules = await compileSource(sources.join('\n'));
  versions = names.map((name) => {
    const bytes = Buffer.from(modules.find((each) => readModule(each).self.name === name));
    bytes.write('m00', bytes.indexOf(name));
    return readModule(bytes);
  });
});

test.each(CHANGES.map(([name, , , allowing], index) => ({ name, allowing, index })))(
  '$name: allowed by $allowing policies',
  ({ allowing, index }) => {
    const allowed = POLICIES.filter(
      (policy) => findIncompatibility([versions[0]], [versions[index]], policy) === undefined,
    );
    expect(allowed).toEqual(POLICIES.slice(0, allowing));
  },
);

test('no policy lets a module go, and only the strictest forbids a new one', () => {
  const other = { ...versions[0], self: { ...versions[0].self, name: 'other' } };
  const verdicts = (old: CompiledModule[], next: CompiledModule[]) =>
    POLICIES.map((policy) => findIncompatibility(old, next, policy));
  expect(verdicts([versions[0], other], [versions[0]])).toEqual(Array(3).fill('Module other is removed'));
  expect(verdicts([versions[0]], [versions[0], other])).toEqual([undefined, undefined, 'A module is added']);
});
