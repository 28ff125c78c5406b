import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildPackage } from '../../server/index.js';
import { loadPackageGraph } from '../../src/toolchain/packages/package-graph.js';
import { printableLine, printableText } from '../../src/types/printable.js';
import { writeFiles } from '../support/move.js';
import { manifest, workspace } from '../toolchain/workspace.js';
import { temporaryHome } from './support.js';

const MODULE = 'module app::m; public fun f() {}';
const TESTS = 'module app::t; #[test] fun t() {}';
const app = (files: Record<string, string | Uint8Array>) =>
  workspace({ 'Move.toml': manifest('app'), ...files });
const sourcesOf = async (dir: string, mode: 'build' | 'test' = 'test') =>
  Object.keys((await loadPackageGraph(dir, mode)).sources);
const tellsCaseApart = process.platform === 'linux';

test("macOS's attribute files are no sources", async () => {
  const appleDouble = Buffer.from('0005160700020000ff', 'hex');
  const dir = app({
    'sources/m.move': MODULE,
    'sources/._m.move': appleDouble,
    'tests/._t.move': appleDouble,
  });
  expect(await sourcesOf(dir)).toEqual(['sources/m.move']);
});

test.each([
  'source/m.move',
  'src/deep/m.move',
  'm.move',
  'sources/M.MOVE',
  ...(tellsCaseApart ? ['Sources/m.move'] : []),
])('a package whose only code is %s is refused', async (path) => {
  const dir = app({ [path]: MODULE });
  for (const mode of ['build', 'test'] as const)
    await expect(sourcesOf(dir, mode)).rejects.toThrow(`${join(dir, path)} would be ignored`);
});

test.each(['test/t.move', ...(tellsCaseApart ? ['Tests/t.move'] : [])])(
  'a package whose only tests are %s builds, but does not pass',
  async (path) => {
    const dir = app({ 'sources/m.move': MODULE, [path]: TESTS });
    expect(await sourcesOf(dir, 'build')).toEqual(['sources/m.move']);
    await expect(sourcesOf(dir)).rejects.toThrow('Move reads only tests/**/*.move');
  },
);

test('other folders may hold anything beside the real ones', async () => {
  const dir = app({ 'sources/t.move': TESTS, 'test/old.move': TESTS, 'src/draft.move': MODULE });
  expect(await sourcesOf(dir)).toEqual(['sources/t.move']);
  expect(await sourcesOf(app({ 'src/index.ts': '', 'test/a.test.ts': '' }))).toEqual([]);
});

test('a package may be named from the home folder, with backslashes, or by its manifest', async () => {
  writeFiles(temporaryHome(), { 'a/b/Move.toml': manifest('app'), 'a/b/sources/m.move': MODULE });
  for (const path of ['~/a/b', '~\\a\\b\\', '~/a/b/Move.toml'])
    expect(await sourcesOf(path)).toEqual(['sources/m.move']);
});

test('a missing manifest comes with what was found instead', async () => {
  const dir = workspace({ 'move/Move.toml': manifest('app'), 'other/Move.toml.txt': '' });
  await expect(sourcesOf(dir)).rejects.toThrow(`There is one in ${join(dir, 'move')}`);
  await expect(sourcesOf(join(dir, 'other'))).rejects.toThrow('Rename Move.toml.txt');
  await expect(sourcesOf(join(dir, 'none'))).rejects.toThrow('does not exist');
});

test.each([
  ['an edition', { 'Move.toml': '[package]\nname = "app"\nedition = "\\u001b[2J"' }],
  ['a key', { 'Move.toml': manifest('app', '[dependencies]\n"\\u001b[2J" = {}') }],
  ['a path', { 'Move.toml': manifest('app', '[dependencies]\nlib = { local = "\\u001b[2J" }') }],
  ['a line that is not TOML', { 'Move.toml': '[package]\n\u001b[2J' }],
  ['a line that does not compile', { 'sources/m.move': 'module app::m; fun f() { g() } // \u001b[2J' }],
])('an escape in %s is shown as text', async (_, files) => {
  const { message } = await buildPackage(app(files)).catch((error) => error);
  expect(message).toContain('[2J');
  expect(message).not.toContain('\u001b');
});

test("so is one in a package's name", async () => {
  const { name } = await loadPackageGraph(app({ 'Move.toml': manifest('a\\u001b[2J\\nb') }), 'build');
  expect(name).toBe('a\\u{1b}[2J\\u{a}b');
});

test('a block of text keeps its lines, its tabs and its emoji', () => {
  expect(printableText('a\r\n\tb 👩‍💻\n')).toBe('a\r\n\tb 👩‍💻\n');
  expect(printableText('ok\rFAIL\b\u009b\u202e')).toBe('ok\\u{d}FAIL\\u{8}\\u{9b}\\u{202e}');
  expect(printableLine('a\nb')).toBe('a\\u{a}b');
});
