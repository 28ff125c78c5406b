import { type ObjectId, ZERO_ADDRESS } from '../../types/address.js';
import { cachedCompilerResult } from '../compiler/cache.js';
import { compile } from '../compiler/compiler.js';
import { addressInManifest } from '../packages/addresses.js';
import { inDependencyOrder, loadPackageGraph, type SourcePackage } from '../packages/package-graph.js';
import { ToolchainError } from '../support/errors.js';
import {
  link,
  type Publication,
  type PublishedAt,
  placeholderAddress,
  publicationAt,
  readPublishedAt,
} from './link.js';
import { declaredNeeds, withoutUnusedDependencies } from './tree-shaking.js';

/** What `sui move build --dump-bytecode-as-base64` prints, and what a Publish or an Upgrade command takes. */
export interface BuiltPackage {
  /** In base64, each after the modules it uses. */
  modules: string[];
  dependencies: ObjectId[];
  digest: number[];
}

export interface BuildOptions {
  /** As the Sui CLI's `--build-env`: `testnet` (the default), `mainnet` or one of the manifest's `[environments]`. */
  environment?: string;
  /** Dependencies that are already on the node. */
  publishedAt?: PublishedAt;
  /** Receives the compiler's warnings and ours. Without it nothing is printed. */
  onWarning?: (text: string) => void;
}

export type PublishOne = (built: BuiltPackage, source: { name: string; dir: string }) => Promise<ObjectId>;

export interface PublishedPackage {
  packageId: ObjectId;
  /** The package and its dependencies. Pass it to `buildPackage` to build an upgrade. */
  publishedAt: PublishedAt;
}

/** `needs` is known for a package that was published just now. */
type Publications = Map<SourcePackage, Publication & { needs?: ObjectId[] }>;

/** Builds a package at address 0x0, ready to be published or to upgrade an earlier version. */
export async function buildPackage(dir: string, options: BuildOptions = {}): Promise<BuiltPackage> {
  const root = await loadPackageGraph(dir, 'build', options.environment);
  const graph = inDependencyOrder(root);
  const publications: Publications = readPublishedAt(root, options.publishedAt ?? {});
  const warningsById = new Map<ObjectId, string>();
  for (const dependency of graph.slice(0, -1)) {
    if (publications.has(dependency)) continue;
    const recorded = publicationInManifest(dependency);
    const publication = recorded ?? publicationAt(placeholderAddress(dependency));
    publications.set(dependency, publication);
    warningsById.set(
      publication.latestId,
      recorded
        ? `warning: ${dependency.name} is linked at ${recorded.latestId}, from its Move.toml. The node must hold it there.`
        : `warning: ${dependency.name} is not published, so this build links to a placeholder and cannot be published. ` +
            'The publish command publishes dependencies first.',
    );
  }
  const built = await buildOne(root, graph, publications, options.onWarning);
  for (const [id, warning] of warningsById) if (built.dependencies.includes(id)) options.onWarning?.(warning);
  return built;
}

/** Publishes a package through `publishOne`, after each dependency that `options.publishedAt` lacks. */
export async function publishPackage(
  dir: string,
  publishOne: PublishOne,
  options: BuildOptions = {},
): Promise<PublishedPackage> {
  const root = await loadPackageGraph(dir, 'build', options.environment);
  const graph = inDependencyOrder(root);
  const publications: Publications = readPublishedAt(root, options.publishedAt ?? {});
  const unpublished = graph.slice(0, -1).filter((dependency) => !publications.has(dependency));
  for (const published of publications.keys()) {
    const missing = inDependencyOrder(published).find((other) => unpublished.includes(other));
    if (missing && published !== root) {
      throw new ToolchainError(
        `${published.name} is given as published, so its dependency ${missing.name} must be too`,
      );
    }
  }
  // A mistake in the source should surface before anything is published.
  if (unpublished.length > 0) await buildOne(root, graph, publications);

  const publish = async (current: SourcePackage): Promise<ObjectId> => {
    const built = await buildOne(
      current,
      graph,
      publications,
      current === root ? options.onWarning : undefined,
    );
    const packageId = await publishOne(built, { name: current.name, dir: current.dir });
    publications.set(current, { ...publicationAt(packageId), needs: built.dependencies });
    return packageId;
  };
  for (const dependency of unpublished) await publish(dependency);
  const packageId = await publish(root);
  const entries = [...publications].map(([{ name }, { originalId, latestId }]) => [
    name,
    originalId === latestId ? latestId : { originalId, latestId },
  ]);
  return { packageId, publishedAt: Object.fromEntries(entries) };
}

function publicationInManifest(dependency: SourcePackage): Publication | undefined {
  const latestId = dependency.manifest.publishedAt;
  if (latestId === undefined || latestId === ZERO_ADDRESS) return undefined;
  return { originalId: addressInManifest(dependency) ?? latestId, latestId };
}

async function buildOne(
  target: SourcePackage,
  graph: SourcePackage[],
  publications: Publications,
  onWarning?: (text: string) => void,
): Promise<BuiltPackage> {
  const publicationOf = (current: SourcePackage): Publication =>
    current === target
      ? publicationAt(ZERO_ADDRESS)
      : (publications.get(current) ?? publicationAt(placeholderAddress(current)));
  const input = link(target, graph, 'build', publicationOf);
  const linked = inDependencyOrder(target)
    .slice(0, -1)
    .map((current) => ({
      ...publicationOf(current),
      needs: publications.get(current)?.needs ?? declaredNeeds(current, publicationOf),
    }));
  const output = await cachedCompilerResult(input, () => compile(input));
  const { modules, dependencies, digest, warnings } = withoutUnusedDependencies(output, linked);
  if (modules.length === 0) {
    throw new ToolchainError(
      `${target.name} has no module to publish in the sources folder of ${target.dir}`,
    );
  }
  if (warnings) onWarning?.(warnings.trimEnd());
  return { modules, dependencies, digest };
}
