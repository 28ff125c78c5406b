import { isSystemPackage } from '../types/address.js';
import type { PackageObject } from '../types/object.js';
import { findBuiltSource } from './built-sources.js';
import { findFrameworkSource } from './framework-source.js';
import type { PackageSource } from './package-source.js';

const found = new WeakMap<PackageObject, PackageSource>();

/**
 * A package keeps the source that is first found for it. Ask when it is published, because a later build of other
 * text, such as a copy in another folder, can give the same bytecode.
 */
export function findSource(object: PackageObject): PackageSource | undefined {
  const source =
    found.get(object) ??
    (isSystemPackage(object.id)
      ? findFrameworkSource(object)
      : findBuiltSource([...object.modules.values()]));
  if (source) found.set(object, source);
  return source;
}
