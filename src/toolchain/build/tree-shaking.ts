import { type ObjectId, parseAddress } from '../../types/address.js';
import { packageDigest } from '../../types/package-digest.js';
import { readModule } from '../../vm/bytecode/read-module.js';
import type { CompilerOutput } from '../compiler/compiler.js';
import { FRAMEWORK_PACKAGES, type FrameworkPackage, frameworkDependencies } from '../packages/framework.js';
import { frameworkPackagesOf, inDependencyOrder, type SourcePackage } from '../packages/package-graph.js';
import type { Publication } from './link.js';

export interface LinkedDependency extends Publication {
  /** The latest ID of every package that it needs, directly or not. */
  needs: readonly ObjectId[];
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

/** As the Sui CLI does, keeps only the packages that the bytecode names and those that they need. */
export function withoutUnusedDependencies(
  output: CompilerOutput,
  dependencies: LinkedDependency[],
): CompilerOutput {
  const framework = FRAMEWORK_PACKAGES.map((entry) => ({
    originalId: frameworkId(entry),
    latestId: frameworkId(entry),
    needs: frameworkDependencies(entry).map(frameworkId),
  }));
  const bytecode = output.modules.map((module) => Buffer.from(module, 'base64'));
  const named = new Set(
    bytecode.flatMap((bytes) => readModule(bytes).moduleHandles.map(({ address }) => address)),
  );
  const needed = new Set(
    [...framework, ...dependencies]
      .filter(({ originalId }) => named.has(originalId))
      .flatMap(({ latestId, needs }) => [latestId, ...needs]),
  );
  const kept = output.dependencies.filter((id) => needed.has(id));
  return { ...output, dependencies: kept, digest: [...packageDigest(bytecode, kept)] };
}
