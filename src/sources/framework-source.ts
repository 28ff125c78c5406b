import { readFileSync } from 'node:fs';
import type { ObjectId } from '../types/address.js';
import { decodeBcs } from '../types/bcs-reader.js';
import { asBuffer } from '../types/bytes.js';
import type { PackageObject } from '../types/object.js';
import { packagePath } from '../types/package-root.js';
import { type MappedModule, readModule } from '../vm/index.js';
import { FRAMEWORK_FOLDERS, mappedModule, type PackageSource } from './package-source.js';

interface OurPackage {
  readonly source: PackageSource;
  readonly modules: ReadonlyMap<string, Uint8Array>;
}

const loaded = new Map<ObjectId, OurPackage>();

function ourPackage(id: ObjectId): OurPackage | undefined {
  const folder = FRAMEWORK_FOLDERS.find((each) => each.id === id)?.folder;
  if (folder && !loaded.has(id)) {
    const maps = JSON.parse(
      readFileSync(packagePath('generated', 'framework-maps', `${folder}.json`), 'utf8'),
    );
    const bytecode = decodeBcs(readFileSync(packagePath('generated', 'framework', folder)), (reader) =>
      reader.vector(() => reader.bytes()),
    );
    loaded.set(id, {
      source: { ...maps, id: folder, folders: {} },
      modules: new Map(bytecode.map((bytes) => [readModule(bytes).self.name, bytes])),
    });
  }
  return loaded.get(id);
}

/** `undefined` unless it is the framework of this release, byte for byte. */
export function findFrameworkSource({ id, modules }: PackageObject): PackageSource | undefined {
  const ours = ourPackage(id);
  const isOurs = ([name, bytes]: [string, Uint8Array]): boolean =>
    asBuffer(bytes).equals(ours?.modules.get(name) ?? new Uint8Array());
  return [...modules].every(isOurs) ? ours?.source : undefined;
}

/** Our module of this name. Its abort codes are also those of Sui's own framework, though its lines are not. */
export function ourFrameworkModule(id: ObjectId, name: string): MappedModule | undefined {
  const ours = ourPackage(id);
  const bytes = ours?.modules.get(name);
  return ours && bytes && mappedModule(ours.source, bytes);
}
