import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../src/types/package-root.js';

export interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly license?: string;
  readonly author?: string | { readonly name: string };
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly devDependencies?: Readonly<Record<string, string>>;
}

export function readManifest(directory = packagePath()): Manifest {
  return JSON.parse(readFileSync(join(directory, 'package.json'), 'utf8')) as Manifest;
}

/** `@noble/hashes` for `@noble/hashes/blake2.js`. */
export function packageNameOf(specifier: string): string {
  return specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
}

/** The folder of the npm package that holds a file, or undefined for a file of ours. */
export function packageFolderOf(file: string): string | undefined {
  // The project itself may lie in a node_modules folder, as when it is installed from git.
  const inProject = file.startsWith(packagePath()) ? packagePath().length : 0;
  const folder = /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(file.slice(inProject))?.[0];
  return folder && file.slice(0, inProject) + folder;
}
