import { type ObjectId, parseAddress } from '../../types/address.js';
import { readModule } from '../../vm/bytecode/read-module.js';
import { FRAMEWORK_PACKAGES, type FrameworkPackage, frameworkDependencies } from '../packages/framework.js';
import { frameworkPackagesOf, inDependencyOrder, type SourcePackage } from '../packages/package-graph.js';
import type { Publication } from './link.js';

export interface LinkedDependency extends Publication {
  /** The original or latest ID of every package that it needs, directly or not. */
  needs(): Promise<readonly ObjectId[]>;
}

function frameworkId({ address }: FrameworkPackage): ObjectId {
  return parseAddress(address) as ObjectId;
}

/** All that a package's manifest lets it need. Only the node knows which of these its published form kept. */
export function declaredNeeds(
  current: SourcePackage,
  publicationOf: (other: SourcePackage) => Publication,
): ObjectId[] {
  const packages = inDependencyOrder(current);
  return [
    ...frameworkPackagesOf(packages).map(frameworkId),
    ...packages.slice(0, -1).map((other) => publicationOf(other).latestId),
  ];
}

/** The latest IDs of what the Sui CLI keeps: the packages that the bytecode names, and those that they need. */
export async function usedDependencies(
  bytecode: Uint8Array[],
  dependencies: LinkedDependency[],
): Promise<Set<ObjectId>> {
  const framework = FRAMEWORK_PACKAGES.map((entry) => ({
    originalId: frameworkId(entry),
    latestId: frameworkId(entry),
    needs: async () => frameworkDependencies(entry).map(frameworkId),
  }));
  const candidates = [...framework, ...dependencies];
  const named = new Set(
    bytecode.flatMap((bytes) => readModule(bytes).moduleHandles.map(({ address }) => address)),
  );
  const direct = candidates.filter(({ originalId }) => named.has(originalId));
  const needed = new Set((await Promise.all(direct.map((dependency) => dependency.needs()))).flat());
  const indirect = candidates.filter(
    ({ originalId, latestId }) => needed.has(originalId) || needed.has(latestId),
  );
  return new Set([...direct, ...indirect].map(({ latestId }) => latestId));
}
