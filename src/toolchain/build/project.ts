import { type Address, type ObjectId, ZERO_ADDRESS } from '../../types/address.js';
import { readModule } from '../../vm/bytecode/read-module.js';
import {
  frameworkPackagesOf,
  inDependencyOrder,
  loadPackageGraph,
  type SourcePackage,
} from '../packages/package-graph.js';
import type { Pubfile } from '../packages/record-files.js';
import { type FoundRecord, recordedPublication } from '../packages/recorded-address.js';
import { ToolchainError } from '../support/errors.js';
import {
  type BuiltPackage,
  buildForPublishing,
  type CompileOptions,
  compileAt,
  type Linkage,
  type Publications,
} from './compile-package.js';
import { placeholderAddress } from './link.js';

export interface ProjectOptions {
  /** Chooses `[dep-replacements]`, pins and recorded addresses. Default: the pubfile's, or `testnet`. */
  environment?: string;
  /** Takes the addresses recorded for this chain instead, whatever their environment is called. */
  chainId?: string;
  /** Takes addresses from this file alone. */
  pubfile?: Pubfile;
  /** Asks a node for the original IDs that a published package links to. Without it, its manifest is believed. */
  linkageOf?: (packageId: ObjectId, name: string) => Promise<readonly ObjectId[]>;
}

export interface NamedModule {
  name: string;
  bytes: Uint8Array;
}

/** A package with its dependencies, linked where the Sui CLI links them. */
export class Project {
  private constructor(
    readonly root: SourcePackage,
    private readonly linkage: Linkage,
    /** Where the package itself is published. */
    readonly publication: FoundRecord | undefined,
  ) {}

  static async open(
    dir: string,
    { environment, chainId, pubfile, linkageOf }: ProjectOptions = {},
  ): Promise<Project> {
    const root = await loadPackageGraph(dir, 'build', environment ?? pubfile?.environment, {
      mayBeUndeclared: pubfile !== undefined,
    });
    const graph = inDependencyOrder(root);
    const recordOf = (current: SourcePackage): FoundRecord | undefined => {
      if (!pubfile) return recordedPublication(current, chainId);
      const record = pubfile.publicationOf(current.dir);
      return record && { ...record, file: pubfile.path };
    };
    const publications: Publications = new Map();
    for (const dependency of graph.slice(0, -1)) {
      const record = recordOf(dependency);
      if (!record) continue;
      const needs = linkageOf && { needs: () => linkageOf(record.latestId, dependency.manifest.name) };
      publications.set(dependency, { ...record, ...needs });
    }
    return new Project(root, { graph, publications }, recordOf(root));
  }

  /** Each after those that it depends on. The framework is not among them. */
  get dependencies(): SourcePackage[] {
    return this.linkage.graph.slice(0, -1);
  }

  get unpublishedDependencies(): SourcePackage[] {
    return this.dependencies.filter((dependency) => !this.linkage.publications.has(dependency));
  }

  /** The lines that the Sui CLI prints as it builds. */
  get progressLines(): string[] {
    const names = [...frameworkPackagesOf(this.linkage.graph), ...this.dependencies].map(({ name }) => name);
    return [...names.sort().map((name) => `INCLUDING DEPENDENCY ${name}`), `BUILDING ${this.root.name}`];
  }

  /** The package at 0x0, to publish or upgrade. An unpublished dependency must be included, or it is an error. */
  async build(options: CompileOptions = {}): Promise<BuiltPackage> {
    const unpublished = this.unpublishedDependencies.map(({ name }) => name);
    if (unpublished.length > 0 && !options.withUnpublishedDependencies) {
      throw new ToolchainError(
        'The package has unpublished dependencies. Publish each of them first, or put them into this package ' +
          `with \`--with-unpublished-dependencies\`.\n Unpublished dependencies: ${unpublished.sort().join(', ')}`,
      );
    }
    return buildForPublishing(this.root, this.linkage, options);
  }

  /** What `sui move build` stores for the package or a dependency: it is at its published address, if it has one. */
  async modules(options: CompileOptions = {}, target: SourcePackage = this.root): Promise<NamedModule[]> {
    const isAtZero = target === this.root || options.withUnpublishedDependencies;
    const address =
      (target === this.root ? this.publication : this.linkage.publications.get(target))?.originalId ??
      (isAtZero ? ZERO_ADDRESS : placeholderAddress(target));
    return this.modulesAt(address, options, target);
  }

  async modulesAt(
    address: Address,
    options: CompileOptions,
    target: SourcePackage = this.root,
  ): Promise<NamedModule[]> {
    const { modules } = await compileAt(address, target, this.linkage, options);
    return modules.map((module) => {
      const bytes = Buffer.from(module, 'base64');
      return { name: readModule(bytes).self.name, bytes };
    });
  }
}
