import { type ObjectId, ZERO_ADDRESS } from '../../types/address.js';
import { ZERO_DIGEST } from '../../types/digest.js';
import type { LinkedPackage, PackageObject, TypeOrigin } from '../../types/object.js';
import { packageSize } from '../../types/package-size.js';
import { type CompiledModule, type LoadedPackage, readModule, withSelfAddress } from '../../vm/index.js';
import { failure, upgradeFailure } from './failures.js';
import type { PackagePayload } from './loading.js';

const MAX_PACKAGE_SIZE = 102_400;

export interface PackageRecipe {
  readonly id: ObjectId;
  /** With the package's original ID as their address, in the transaction's order. */
  readonly bytecode: readonly Uint8Array[];
  readonly dependencies: readonly LoadedPackage[];
  /** Of an upgrade. */
  readonly previous: PackageObject | undefined;
}

function sortedByKey<Value>(entries: Iterable<[string, Value]>): Map<string, Value> {
  return new Map([...entries].sort(([left], [right]) => (left < right ? -1 : 1)));
}

export function relocate({ bytecode, modules }: PackagePayload, originalId: ObjectId): Uint8Array[] {
  const placed = modules.find(({ self }) => self.address !== ZERO_ADDRESS);
  if (placed) {
    const message = `Publishing module ${placed.self.name} with non-zero address is not allowed`;
    throw failure({ kind: 'PublishErrorNonZeroAddress' }, message);
  }
  return bytecode.map((bytes) => withSelfAddress(bytes, originalId));
}

function typeOriginsOf(modules: readonly CompiledModule[], { id, previous }: PackageRecipe): TypeOrigin[] {
  const earlier = new Map(
    previous?.typeOrigins.map((origin) => [`${origin.module}::${origin.name}`, origin]),
  );
  const origins = modules.flatMap(({ self, structs, enums }) =>
    [...structs, ...enums].map(({ handle: { name } }): TypeOrigin => {
      const key = `${self.name}::${name}`;
      const origin = earlier.get(key) ?? { module: self.name, name, package: id };
      earlier.delete(key);
      return origin;
    }),
  );
  const [removed] = earlier.keys();
  if (removed) throw upgradeFailure({ kind: 'IncompatibleUpgrade' }, `Type ${removed} is removed`);
  return origins;
}

/** The dependencies must cover what the modules import and what they themselves need, at no older version. */
function linkageOf(
  modules: readonly CompiledModule[],
  dependencies: readonly LoadedPackage[],
): Map<ObjectId, LinkedPackage> {
  const linkage = new Map<ObjectId, LinkedPackage>();
  for (const { originalId, id, object } of dependencies) {
    if (linkage.has(originalId)) {
      throw failure(
        { kind: 'InvalidLinkage' },
        `The dependencies name two versions of package ${originalId}`,
      );
    }
    linkage.set(originalId, { id, version: object.version });
  }
  const linked = (originalId: ObjectId, user: string): LinkedPackage => {
    const found = linkage.get(originalId);
    if (found) return found;
    const message = `The dependencies lack package ${originalId}, which ${user} needs`;
    throw failure({ kind: 'PublishUpgradeMissingDependency' }, message);
  };
  for (const { self, moduleHandles } of modules) {
    for (const { address } of moduleHandles)
      if (address !== self.address) linked(address, `module ${self.name}`);
  }
  for (const { id, object } of dependencies) {
    for (const [originalId, needed] of object.linkage) {
      const { version } = linked(originalId, `dependency ${id}`);
      if (version >= needed.version) continue;
      throw failure(
        { kind: 'PublishUpgradeDependencyDowngrade' },
        `Dependency ${id} needs version ${needed.version} of package ${originalId}, not version ${version}`,
      );
    }
  }
  return sortedByKey(linkage);
}

/** The package as `init` sees it. The transaction's effects give it its digest and its rebate. */
export function buildPackage(recipe: PackageRecipe, isSystem: boolean): PackageObject {
  const modules = recipe.bytecode.map((bytes) => readModule(bytes));
  const built: PackageObject = {
    kind: 'package',
    id: recipe.id,
    version: (recipe.previous?.version ?? 0n) + 1n,
    modules: sortedByKey(recipe.bytecode.map((bytes) => [readModule(bytes).self.name, bytes])),
    typeOrigins: typeOriginsOf(modules, recipe),
    linkage: linkageOf(modules, recipe.dependencies),
    owner: { kind: 'immutable' },
    digest: ZERO_DIGEST,
    previousTransaction: ZERO_DIGEST,
    storageRebate: 0n,
  };
  const size = packageSize(built);
  if (size > MAX_PACKAGE_SIZE && !isSystem) {
    const message = `The package takes ${size} bytes, and the limit is ${MAX_PACKAGE_SIZE}`;
    throw failure({ kind: 'MovePackageTooBig', size, maxSize: MAX_PACKAGE_SIZE }, message);
  }
  return built;
}
