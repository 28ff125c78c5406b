import { join } from 'node:path';
import { MOVE_STDLIB, type ObjectId, SUI_FRAMEWORK, SUI_SYSTEM } from '../types/address.js';
import { packagePath } from '../types/package-root.js';
import type { SourceFile, SourceMaps } from '../types/source-map.js';
import { type MappedModule, readModule } from '../vm/index.js';

/** What a package was compiled from. It is plain data, and survives JSON. */
export interface PackageSource extends SourceMaps {
  /** The same for two builds of the same files in the same folders. */
  readonly id: string;
  /** Where each package that `files` name lies, but for the framework. */
  readonly folders: Readonly<Record<string, string>>;
}

export const FRAMEWORK_FOLDERS: readonly { id: ObjectId; name: string; folder: string }[] = [
  { id: MOVE_STDLIB, name: 'MoveStdlib', folder: 'move-stdlib' },
  { id: SUI_FRAMEWORK, name: 'Sui', folder: 'sui-framework' },
  { id: SUI_SYSTEM, name: 'SuiSystem', folder: 'sui-system' },
];

/** Where the file lay when it was compiled. It is shown to people, and never opened. */
export function pathOf({ folders }: Pick<PackageSource, 'folders'>, file: SourceFile): string {
  const ours = FRAMEWORK_FOLDERS.find(({ name }) => name === file.package)?.folder ?? '';
  const folder = Object.hasOwn(folders, file.package) ? folders[file.package] : undefined;
  return join(folder ?? packagePath('framework', ours), file.path);
}

export function mappedModule({ modules, files }: SourceMaps, bytes: Uint8Array): MappedModule | undefined {
  const compiled = readModule(bytes);
  const sourceMap = modules.find(({ name }) => name === compiled.self.name);
  return sourceMap && { compiled, sourceMap, files };
}
