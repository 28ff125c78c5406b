import { readdirSync, realpathSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { readTextFile } from '../support/text.js';

/** Move source text by its path inside the package, with forward slashes. */
export type Sources = Record<string, string>;

export const BUILD_FOLDERS = ['sources', 'scripts'];
export const TEST_FOLDERS = [...BUILD_FOLDERS, 'examples', 'tests'];

export function readSources(packageDir: string, folders: readonly string[]): Sources {
  const sources: Sources = {};
  const visited = new Set<string>();
  const visit = (relativePath: string): void => {
    const path = join(packageDir, relativePath);
    // A dangling link, such as an editor's lock file, has no status.
    const status = statSync(path, { throwIfNoEntry: false });
    if (status?.isFile() && path.endsWith('.move')) {
      sources[relativePath] = readTextFile(path);
    } else if (status?.isDirectory() && !visited.has(realpathSync(path))) {
      visited.add(realpathSync(path));
      for (const name of readdirSync(path).sort()) visit(`${relativePath}/${name}`);
    }
  };
  folders.forEach(visit);
  return sources;
}
