import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ToolchainError } from '../support/errors.js';
import { readTextFile } from '../support/text.js';
import type { Checkout } from './checkout.js';

/** Move source text by its path inside the package, with forward slashes. */
export type Sources = Record<string, string>;

export const BUILD_FOLDERS = ['sources', 'scripts'];
export const TEST_FOLDERS = [...BUILD_FOLDERS, 'examples', 'tests'];

/** On other disks and in archives, macOS keeps a file's attributes beside it, under its name after `._`. */
const MOVE_FILE = /^(?!\._).*\.move$/s;

function findFiles(
  packageDir: string,
  starts: readonly string[],
  wanted: RegExp,
  checkout?: Checkout,
): string[] {
  const found: string[] = [];
  const visited = new Set<string>();
  const visit = (relativePath: string): void => {
    const path = join(packageDir, relativePath);
    // A dangling link, such as an editor's lock file, has no status.
    const status = statSync(path, { throwIfNoEntry: false });
    if (status?.isFile() && wanted.test(basename(path))) {
      checkout?.confine(path);
      found.push(relativePath);
    } else if (status?.isDirectory() && !visited.has(realpathSync(path))) {
      checkout?.confine(path);
      visited.add(realpathSync(path));
      for (const name of readdirSync(path).sort()) visit(`${relativePath}/${name}`);
    }
  };
  starts.forEach(visit);
  return found;
}

export function readSources(packageDir: string, folders: readonly string[], checkout?: Checkout): Sources {
  const paths = findFiles(packageDir, folders, MOVE_FILE, checkout);
  return Object.fromEntries(paths.map((path) => [path, readTextFile(join(packageDir, path))]));
}

/**
 * Refuses a package whose code lies where the compiler does not look, which would build nothing and pass with no
 * tests. Reading it all the same would pass here what fails with Sui's CLI.
 */
export function checkLayout(packageDir: string, sources: Sources, isTested: boolean): void {
  const refuseAny = (folder: string, lookalikes: RegExp): void => {
    const starts = readdirSync(packageDir).filter((name) => lookalikes.test(name));
    const stray = findFiles(packageDir, starts, new RegExp(MOVE_FILE, 'i')).find(
      (path) => !(path in sources),
    );
    if (stray === undefined) return;
    throw new ToolchainError(
      `${join(packageDir, stray)} would be ignored: Move reads only ${folder}/**/*.move, spelled in lower case`,
    );
  };
  const isEmpty = (folder: string): boolean =>
    !Object.keys(sources).some((path) => path.startsWith(`${folder}/`));
  if (BUILD_FOLDERS.every(isEmpty)) refuseAny('sources', /^(sources?|src|.+\.move)$/i);
  if (!isTested || !isEmpty('tests')) return;
  // Some packages park old tests in test/, and have their live ones beside the code.
  const hasTests = Object.values(sources).some((text) => /#\[[^\]]*\b(random_)?test\b/.test(text));
  refuseAny('tests', hasTests ? /^tests$/i : /^(tests?|__tests__)$/i);
}

/** What to add to the complaint that a folder has no Move.toml. */
export function hintAtManifest(dir: string): string {
  if (!statSync(dir, { throwIfNoEntry: false })?.isDirectory())
    return existsSync(dir) ? '' : ', and does not exist';
  const names = readdirSync(dir).sort();
  const misspelled = names.find((name) => /^move\.toml(\.txt)?$/i.test(name));
  if (misspelled) return `. Rename ${misspelled}`;
  const inner = names.find((name) => existsSync(join(dir, name, 'Move.toml')));
  return inner === undefined ? '' : `. There is one in ${join(dir, inner)}`;
}
