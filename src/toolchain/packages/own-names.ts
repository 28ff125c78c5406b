import { ZERO_ADDRESS } from '../../types/address.js';
import { declaredAddressNames } from './move-text.js';
import type { SourcePackage } from './source-package.js';

const ownNamesOfPackage = new WeakMap<SourcePackage, string[]>();

/**
 * The names under which a package declares its modules. An old-style manifest does not say which of its
 * addresses these are: others may name an administrator or another package, and must keep their values.
 */
export function ownAddressNames(current: SourcePackage): string[] {
  const { isOldStyle, name, addresses } = current.manifest;
  if (!isOldStyle) return [name];
  let names = ownNamesOfPackage.get(current);
  if (!names) {
    const published = Object.entries(current.sources).filter(([path]) => path.startsWith('sources/'));
    const declared = [...declaredAddressNames(Object.fromEntries(published))].filter((key) =>
      addresses.has(key),
    );
    const unpublished = declared.filter((key) => (addresses.get(key) ?? ZERO_ADDRESS) === ZERO_ADDRESS);
    names = unpublished.length > 0 ? unpublished : declared;
    ownNamesOfPackage.set(current, names);
  }
  return names;
}
