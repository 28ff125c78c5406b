import { type Address, type ObjectId, parseAddress, ZERO_ADDRESS } from '../../types/address.js';
import type { CompilerInput, CompilerPackage } from '../compiler/compiler.js';
import { namedAddresses } from '../packages/addresses.js';
import { frameworkAsDependency, type Mode, withoutUnusedModules } from '../packages/framework.js';
import { frameworkPackagesOf, inDependencyOrder, type SourcePackage } from '../packages/package-graph.js';
import { ToolchainError } from '../support/errors.js';
import { contentHash } from '../support/files.js';

/** An upgraded package keeps its first ID in bytecode, and is linked by its latest. */
export interface Publication {
  originalId: ObjectId;
  latestId: ObjectId;
}

/** Where dependencies are published, by package name. */
export type PublishedAt = Record<string, ObjectId | Publication>;

export function publicationAt(id: ObjectId): Publication {
  return { originalId: id, latestId: id };
}

/** A distinct address for a package that has none, so that two packages may have a module of the same name. */
export function placeholderAddress({ name }: SourcePackage): Address {
  return `0x${contentHash(['unpublished', name])}`;
}

/** Checks a caller's addresses against the graph, so that a misspelt name is not passed over. */
export function readPublishedAt(
  root: SourcePackage,
  publishedAt: PublishedAt,
): Map<SourcePackage, Publication> {
  const graph = inDependencyOrder(root);
  const publications = new Map<SourcePackage, Publication>();
  for (const [name, value] of Object.entries(publishedAt)) {
    const named = graph.find((candidate) => candidate.name === name);
    if (!named) {
      const names = graph.map((candidate) => candidate.name).join(', ');
      throw new ToolchainError(`An address is given for ${name}, but the packages here are: ${names}`);
    }
    const checked = (text: string): ObjectId => {
      const id = parseAddress(text);
      if (!id || id === ZERO_ADDRESS)
        throw new ToolchainError(`"${text}", given for ${name}, is not a package ID`);
      return id;
    };
    const { originalId, latestId } = typeof value === 'string' ? publicationAt(value) : value;
    publications.set(named, { originalId: checked(originalId), latestId: checked(latestId) });
  }
  return publications;
}

/** The compiler puts a package's name into file paths. */
export function compilerName({ name }: SourcePackage): string {
  return name.replace(/[^\w-]/g, '_');
}

/** Gives every package beneath `root` its addresses. `graph` may reach above `root`, to packages that assign them. */
export function link(
  root: SourcePackage,
  graph: SourcePackage[],
  mode: Mode,
  publicationOf: (current: SourcePackage) => Publication,
): CompilerInput {
  const packages = inDependencyOrder(root);
  const toCompilerPackage = (current: SourcePackage): CompilerPackage => ({
    name: compilerName(current),
    edition: current.manifest.edition,
    sources: current.sources,
    addresses: namedAddresses(current, graph, (other) => publicationOf(other).originalId, mode),
    publishedAt: publicationOf(current).latestId,
  });
  return withoutUnusedModules({
    root: toCompilerPackage(root),
    dependencies: [
      ...frameworkPackagesOf(packages).map((entry) => frameworkAsDependency(entry, mode)),
      ...packages.slice(0, -1).map(toCompilerPackage),
    ],
  });
}
