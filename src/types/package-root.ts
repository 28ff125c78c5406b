import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

let root: string | undefined;

/** The path of a file we ship. The root is searched for, since code runs from both source and `dist/`. */
export function packagePath(...segments: readonly string[]): string {
  if (root === undefined) {
    let directory = dirname(fileURLToPath(import.meta.url));
    while (!existsSync(join(directory, 'package.json'))) {
      if (directory === dirname(directory)) throw new Error('The package.json of sui-mock-node is missing');
      directory = dirname(directory);
    }
    root = directory;
  }
  return join(root, ...segments);
}
