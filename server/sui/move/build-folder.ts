import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { NamedModule, Project } from '../../../src/toolchain/index.js';
import { messageOf } from '../../../src/toolchain/support/errors.js';
import { writeFileAtomically } from '../../../src/toolchain/support/files.js';
import { SuiError } from '../errors.js';

export const folderName = (packageName: string): string => packageName.replace(/[^\w-]/g, '_');

/** Test files build one package side by side, so each file is replaced in one step, and only stale ones go. */
export function storeModules(folder: string, modules: readonly NamedModule[]): void {
  try {
    mkdirSync(folder, { recursive: true });
    for (const { name, bytes } of modules) writeFileAtomically(join(folder, `${name}.mv`), bytes);
    const stale = readdirSync(folder).filter(
      (file) => file.endsWith('.mv') && !modules.some(({ name }) => `${name}.mv` === file),
    );
    for (const file of stale) rmSync(join(folder, file), { force: true });
  } catch (cause) {
    throw new SuiError(
      `Cannot write ${folder}: ${messageOf(cause)}. Choose another place with --install-dir.`,
      { cause },
    );
  }
}

export function modulesFolder({ root }: Project, installDir = '.'): string {
  return join(resolve(root.dir, installDir), 'build', folderName(root.name), 'bytecode_modules');
}
