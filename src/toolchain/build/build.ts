import { type ObjectId, ZERO_ADDRESS } from '../../types/address.js';
import { environmentOn } from '../packages/environments.js';
import { inDependencyOrder, loadPackageGraph, type SourcePackage } from '../packages/package-graph.js';
import { type FoundRecord, recordedPublication } from '../packages/recorded-address.js';
import { ToolchainError } from '../support/errors.js';
import {
  type BuiltPackage,
  buildForPublishing,
  type CompileOptions,
  type Publications,
} from './compile-package.js';
import {
  type Publication,
  type PublishedAt,
  placeholderAddress,
  publicationAt,
  readPublishedAt,
} from './link.js';

export interface BuildOptions extends CompileOptions {
  /** As the Sui CLI's `--build-env`: `testnet` (the default), `mainnet` or one of the manifest's `[environments]`. */
  environment?: string;
  /** Dependencies that are already on the node. */
  publishedAt?: PublishedAt;
}

/** The network that a node has forked, where dependencies may already be published. */
export interface ForkedNetwork {
  readonly chainId: string;
  /** The IDs that a package there links to, or `undefined` if there is no such package. */
  linksOf(id: ObjectId): Promise<readonly ObjectId[] | undefined>;
}

/** It gives both IDs where it links to an upgraded package instead of publishing. */
export type PublishOne = (
  built: BuiltPackage,
  source: { name: string; dir: string },
) => Promise<ObjectId | Publication>;

export interface PublishedPackage {
  packageId: ObjectId;
  /** The package and its dependencies. Pass it to `buildPackage` to build an upgrade. */
  publishedAt: PublishedAt;
}

/** Builds a package at address 0x0, ready to be published or to upgrade an earlier version. */
export async function buildPackage(dir: string, options: BuildOptions = {}): Promise<BuiltPackage> {
  const root = await loadPackageGraph(dir, 'build', options.environment);
  const graph = inDependencyOrder(root);
  const publications: Publications = readPublishedAt(root, options.publishedAt ?? {});
  const warningsById = new Map<ObjectId, string>();
  for (const dependency of graph.slice(0, -1)) {
    if (publications.has(dependency)) continue;
    const recorded = recordedPublication(dependency) ?? publishedAtAlone(dependency);
    if (recorded) publications.set(dependency, recorded);
    warningsById.set(
      recorded?.latestId ?? placeholderAddress(dependency),
      recorded
        ? `warning: ${dependency.name} is linked at ${recorded.latestId}, from its ${recorded.file}. The node must hold it there.`
        : `warning: ${dependency.name} is not published, so this build links to a placeholder and cannot be published. ` +
            'The publish command publishes dependencies first.',
    );
  }
  const built = await buildForPublishing(root, { graph, publications }, options);
  for (const [id, warning] of warningsById) if (built.dependencies.includes(id)) options.onWarning?.(warning);
  return built;
}

/** Publishes a package through `publishOne`, after each dependency that `options.publishedAt` lacks. */
export async function publishPackage(
  dir: string,
  publishOne: PublishOne,
  options: BuildOptions = {},
  network?: ForkedNetwork,
): Promise<PublishedPackage> {
  const root = await loadPackageGraph(
    dir,
    'build',
    options.environment ?? (network && environmentOn(dir, network.chainId)),
  );
  const graph = inDependencyOrder(root);
  const publications: Publications = readPublishedAt(root, options.publishedAt ?? {});
  const linkage = { graph, publications };
  if (network) await linkToNetwork(graph.slice(0, -1), publications, network);
  const unpublished = graph.slice(0, -1).filter((dependency) => !publications.has(dependency));
  for (const published of publications.keys()) {
    const missing = inDependencyOrder(published).find((other) => unpublished.includes(other));
    if (missing && published !== root) {
      throw new ToolchainError(
        `${published.name} is given as published, so its dependency ${missing.name} must be too`,
      );
    }
  }

  const publish = async (current: SourcePackage, compileOptions: CompileOptions): Promise<ObjectId> => {
    const built = await buildForPublishing(current, linkage, compileOptions);
    const result = await publishOne(built, { name: current.name, dir: current.dir });
    const publication = typeof result === 'string' ? publicationAt(result) : result;
    publications.set(current, { ...publication, needs: async () => built.dependencies });
    return publication.latestId;
  };
  if (unpublished.length > 0 && !options.withUnpublishedDependencies) {
    // A mistake in the source should surface before anything is published.
    await buildForPublishing(root, linkage, { ...options, onWarning: undefined });
    for (const dependency of unpublished) await publish(dependency, {});
  }
  const packageId = await publish(root, options);
  const entries = [...publications].map(([{ name }, { originalId, latestId }]) => [
    name,
    originalId === latestId ? latestId : { originalId, latestId },
  ]);
  return { packageId, publishedAt: Object.fromEntries(entries) };
}

async function linkToNetwork(
  dependencies: readonly SourcePackage[],
  publications: Publications,
  network: ForkedNetwork,
): Promise<void> {
  for (const dependency of dependencies) {
    if (publications.has(dependency)) continue;
    const recorded = recordedPublication(dependency, network.chainId) ?? publishedAtAlone(dependency);
    if (!recorded) continue;
    const links = await network.linksOf(recorded.latestId);
    if (links) publications.set(dependency, { ...recorded, needs: async () => links });
    // A manifest's address names no network, so it may be another's.
    else if (recorded.file !== 'Move.toml') {
      throw new ToolchainError(
        `${dependency.name} is published at ${recorded.latestId} by its ${recorded.file}, but the fork has no such package. Fork a later checkpoint, or say where it is with --published-at`,
      );
    }
  }
}

/** The Sui CLI passes over a `published-at` whose package is still at 0x0. Our own `build` takes it at its word. */
function publishedAtAlone({ manifest }: SourcePackage): FoundRecord | undefined {
  const { publishedAt = ZERO_ADDRESS } = manifest;
  return publishedAt === ZERO_ADDRESS ? undefined : { ...publicationAt(publishedAt), file: 'Move.toml' };
}
