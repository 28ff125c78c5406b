import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../../src/types/package-root.js';
import { temporaryFolder, writeFiles } from '../support/move.js';

export const page = (name: string) => readFileSync(packagePath(name), 'utf8');

/** The code blocks of a page that are in one language. */
export const samples = (name: string, language: string) =>
  Array.from(page(name).matchAll(/^```(\w*)\n(.*?)^```/gms)).flatMap(([, kind, text]) =>
    kind === language ? [text] : [],
  );

/** A project that has installed this one, and has these files. */
export function projectWith(
  files: Record<string, string>,
  linked = ['node_modules/@mysten', 'node_modules/vitest', 'fixtures'],
) {
  const cwd = temporaryFolder();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(packagePath(), join(cwd, 'node_modules/sui-mock-node'));
  for (const path of linked) symlinkSync(packagePath(path), join(cwd, path));
  return { cwd: writeFiles(cwd, { 'package.json': '{"type": "module"}', ...files }) };
}
