import { ADDRESS_LENGTH } from './address.js';
import type { PackageObject } from './object.js';

const VERSION_SIZE = 8;

/** The size that Sui charges for and limits. It is near the size of the package's BCS, but not equal to it. */
export function packageSize({
  modules,
  typeOrigins,
  linkage,
}: Pick<PackageObject, 'modules' | 'typeOrigins' | 'linkage'>): number {
  let size = VERSION_SIZE + linkage.size * (2 * ADDRESS_LENGTH + VERSION_SIZE);
  for (const [name, bytecode] of modules) size += name.length + bytecode.length;
  for (const origin of typeOrigins) size += origin.module.length + origin.name.length + ADDRESS_LENGTH;
  return size;
}
