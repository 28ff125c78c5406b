import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { CompilerInput, CompilerPackage } from './compiler.js';
import { ToolchainError } from './errors.js';
import { BUILD_FOLDERS, readSources } from './sources.js';

/** In dependency order: each depends on all before it. */
export const FRAMEWORK_PACKAGES = [
  { folder: 'move-stdlib', name: 'MoveStdlib', addressName: 'std', address: '0x1' },
  { folder: 'sui-framework', name: 'Sui', addressName: 'sui', address: '0x2' },
  { folder: 'sui-system', name: 'SuiSystem', addressName: 'sui_system', address: '0x3' },
] as const;

export function frameworkInput(folder: string, rootFolders: readonly string[]): CompilerInput {
  const count = FRAMEWORK_PACKAGES.findIndex((entry) => entry.folder === folder) + 1;
  const included = FRAMEWORK_PACKAGES.slice(0, count);
  const packages = included.map(
    (entry): CompilerPackage => ({
      name: entry.name,
      edition: '2024',
      publishedAt: entry.address,
      addresses: Object.fromEntries(included.map((other) => [other.addressName, other.address])),
      sources: readSources(
        join(fileURLToPath(new URL('../../framework', import.meta.url)), entry.folder),
        entry.folder === folder ? rootFolders : BUILD_FOLDERS,
      ),
    }),
  );
  const root = packages.pop();
  if (!root)
    throw new ToolchainError(`No framework package ${folder}: use move-stdlib, sui-framework or sui-system`);
  return { root, dependencies: packages };
}
