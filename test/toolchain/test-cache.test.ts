import { expect, test } from 'vitest';
import type { CompilerInput } from '../../src/toolchain/compiler/compiler.js';
import { testPackage } from '../../src/toolchain/index.js';
import { keyedFiles } from '../../src/toolchain/testing/file-keys.js';
import { writeFiles } from '../support/move.js';
import { manifest, workspace } from './workspace.js';

const SOURCES = {
  base: `module app::base; public struct Count(u8) has drop;
    public fun new(): Count { Count(1u8 + 1) }
    public fun get(count: &Count): u8 { count.0 + 0 }`,
  // `user` reaches `base` through a method, and never names it.
  middle:
    'module app::middle; use app::{base as b}; public fun make(): b::Count { let made = b::new(); made }',
  user: 'module app::user; #[test] fun counts() { let unused = 0u8; assert!(app::middle::make().get() == 2) }',
  macros: 'module app::macros; public fun one(): u8 { 1 + 0 + 0 } public macro fun two(): u8 { 2 }',
  expander: 'module app::expander; #[test] fun expands() { assert!(app::macros::two!() == 2) }',
};

type Edit = [file: keyof typeof SOURCES, old: string, replacement: string];

function edited([file, old, replacement]: Edit, sources = SOURCES) {
  expect(sources[file]).toContain(old);
  return { ...sources, [file]: sources[file].replace(old, replacement) };
}

const asFiles = (sources: typeof SOURCES) =>
  Object.fromEntries(Object.entries(sources).map(([name, text]) => [`sources/${name}.move`, text]));

function keysOf(sources: typeof SOURCES) {
  const input: CompilerInput = {
    root: { name: 'app', edition: '2024', addresses: { app: '0x0' }, sources: asFiles(sources) },
    dependencies: [],
  };
  return keyedFiles(input).map(({ key }) => key);
}

test.each<[string, Edit, string[]]>([
  ['a body', ['base', '1u8 + 1', '\n 1u8\n + 20'], ['base']],
  ['a new test', ['user', '#[test]', '#[test] fun other() {} #[test]'], ['user']],
  ['a signature', ['base', '&Count', 'Count'], ['base', 'middle', 'user']],
  ['a use of another module', ['base', '1u8 + 1', 'app::macros::one()'], ['base', 'middle', 'user']],
  ['a circle', ['base', '1u8 + 1', 'app::middle::make().0'], ['base', 'middle']],
  ['a macro', ['macros', '{ 2 }', '{ 3 }'], ['macros', 'expander']],
  ["a macro's place", ['macros', '1 + 0 + 0', '1 + 0 + 00'], ['macros', 'expander']],
  [
    'an extension',
    ['user', 'module app::user;', '#[test_only] extend module app::base;'],
    Object.keys(SOURCES),
  ],
])('%s is compiled again with all that it can affect', (_, edit, affected) => {
  const [before, after] = [keysOf(SOURCES), keysOf(edited(edit))];
  expect(Object.keys(SOURCES).filter((_, index) => before[index] !== after[index])).toEqual(affected);
});

test('after an edit, results, warnings and errors are those of the whole package', async () => {
  // A name of its own, so that no earlier run has cached it.
  const name = `app${Date.now()}`;
  const dir = workspace({ 'Move.toml': manifest(name) });
  const run = (sources: typeof SOURCES) => {
    const renamed = Object.entries(asFiles(sources)).map(([path, text]) => [
      path,
      text.replaceAll('app::', `${name}::`),
    ]);
    return testPackage(writeFiles(dir, Object.fromEntries(renamed)));
  };
  const first = await run(SOURCES);
  expect(first.passed).toBe(true);
  expect(first.warnings.match(/^warning.*/gm)).toEqual(['warning[W09002]: unused variable']);

  const second = await run(edited(['macros', '{ 2 }', '{ 3 }'], edited(['base', '1u8 + 1', '1u8 + 2'])));
  expect(second.tests.map(({ status }) => status)).toEqual(['FAIL', 'FAIL']);
  expect(second.warnings).toBe(first.warnings);

  await expect(run(edited(['base', '1u8 + 1', 'app::middle::make().0']))).rejects.toThrow(
    'creates a dependency cycle',
  );
});
