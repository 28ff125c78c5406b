import { ZERO_ADDRESS } from '../../types/address.js';
import { ToolchainError } from '../support/errors.js';
import type { Dependency } from './manifest.js';
import { ownAddressNames } from './own-names.js';
import type { SourcePackage } from './source-package.js';

/** What the Sui CLI may call a package. An old-style one goes by its only open address, or else by its modules'. */
function namesOf(current: SourcePackage): string[] {
  const open = [...current.manifest.addresses].filter(
    ([, value]) => (value ?? ZERO_ADDRESS) === ZERO_ADDRESS,
  );
  return open.length === 1 ? open.map(([name]) => name) : ownAddressNames(current);
}

function mistakeIn({ name, renamedFrom }: Dependency, names: string[]): string | undefined {
  const [actual] = names;
  if (actual === undefined) return undefined;
  if (names.includes(name))
    return renamedFrom === undefined ? undefined : "already has its package's name. Remove its rename-from";
  if (renamedFrom !== undefined && names.includes(renamedFrom)) return undefined;
  return `is a package named ${actual}. Call it that, or give it rename-from = "${actual}"`;
}

/**
 * As in the Sui CLI, only the package being built is checked. An old-style manifest is not, since the
 * releases that read it disagree.
 */
export function checkDependencyNames({ dir, manifest, dependencies }: SourcePackage): void {
  if (manifest.isOldStyle) return;
  for (const dependency of manifest.dependencies) {
    const target = dependencies.get(dependency.name);
    const mistake = target && mistakeIn(dependency, namesOf(target));
    if (mistake)
      throw new ToolchainError(`In the Move.toml of ${dir}, the dependency ${dependency.name} ${mistake}.`);
  }
}
