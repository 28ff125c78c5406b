import { existsSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { userPath } from '../../types/user-path.js';
import { ToolchainError } from '../support/errors.js';
import type { Checkout } from './checkout.js';
import { checkDependencyNames } from './dependency-names.js';
import { FRAMEWORK_PACKAGES, type FrameworkPackage, frameworkDependencies, type Mode } from './framework.js';
import { checkOut } from './git.js';
import { LockFile } from './lock-file.js';
import { type Dependency, readManifest } from './manifest.js';
import { usesAddress } from './move-text.js';
import type { SourcePackage } from './source-package.js';
import { BUILD_FOLDERS, checkLayout, readSources, TEST_FOLDERS } from './sources.js';

export type { SourcePackage };

export interface GraphOptions {
  /** A pubfile may name an environment that no manifest declares. */
  mayBeUndeclared?: boolean;
  /** Told of the folder of each package that is not from git, before anything in it is read. */
  onFolder?: (dir: string) => void;
}

const [MOVE_STDLIB, SUI, SUI_SYSTEM] = FRAMEWORK_PACKAGES;
const SUI_REPOSITORY_FOLDER = /(?:^|\/)sui-framework\/packages\/([\w-]+)\/*$/;

/** Reads a package and all that it depends on. */
export async function loadPackageGraph(
  path: string,
  mode: Mode,
  environment?: string,
  { mayBeUndeclared = false, onFolder }: GraphOptions = {},
): Promise<SourcePackage> {
  const dir = resolve(userPath(path).replace(/(?<=^|[\\/])Move\.toml$/, ''));
  onFolder?.(dir);
  const manifest = readManifest(dir, environment);
  if (!mayBeUndeclared && !manifest.environments.has(manifest.environment)) {
    throw new ToolchainError(
      `${manifest.name} has no environment "${environment}". Choose one of ${[...manifest.environments.keys()].join(', ')}.`,
    );
  }
  const rootDir = realpathSync(dir);
  const loader = new GraphLoader(mode, new LockFile(rootDir, manifest), onFolder);
  const root = await loader.load(rootDir, manifest.environment, [], new Map());
  checkDependencyNames(root);
  return root;
}

/** Each package after its dependencies, so `root` comes last. */
export function inDependencyOrder(root: SourcePackage): SourcePackage[] {
  const ordered = new Set<SourcePackage>();
  const visit = (current: SourcePackage): void => {
    if (ordered.has(current)) return;
    current.dependencies.forEach(visit);
    ordered.add(current);
  };
  visit(root);
  return [...ordered];
}

export function frameworkPackagesOf(packages: SourcePackage[]): FrameworkPackage[] {
  const direct = packages.flatMap((current) => [...current.frameworkDependencies.values()]);
  const used = new Set([...direct, ...direct.flatMap(frameworkDependencies)]);
  return FRAMEWORK_PACKAGES.filter((entry) => used.has(entry));
}

class GraphLoader {
  private readonly loaded = new Map<string, SourcePackage>();
  /** By the folders of the packages that came from git. */
  private readonly checkouts = new Map<string, Checkout>();
  private readonly takenNames = new Set<string>(FRAMEWORK_PACKAGES.map(({ name }) => name));

  constructor(
    private readonly mode: Mode,
    private readonly lockFile: LockFile,
    private readonly onFolder: GraphOptions['onFolder'],
  ) {}

  /** `overrides` holds the folder that a dependent package chose for each package name. */
  async load(
    dir: string,
    environment: string,
    dependents: SourcePackage[],
    overrides: Map<string, string>,
  ): Promise<SourcePackage> {
    const known = this.loaded.get(dir);
    if (known && dependents.includes(known)) {
      const cycle = [...dependents.slice(dependents.indexOf(known)), known].map(({ name }) => name);
      throw new ToolchainError(`Packages depend on each other in a cycle: ${cycle.join(' -> ')}`);
    }
    if (known) return known;

    const manifest = readManifest(dir, environment);
    const checkout = this.checkouts.get(dir);
    const sources = readSources(dir, this.mode === 'test' ? TEST_FOLDERS : BUILD_FOLDERS, checkout);
    if (!checkout) checkLayout(dir, sources, this.mode === 'test' && dependents.length === 0);
    const current: SourcePackage = {
      name: this.uniqueName(manifest.name),
      dir,
      manifest,
      sources,
      dependencies: new Map(),
      frameworkDependencies: new Map(),
    };
    this.loaded.set(dir, current);
    addImplicitDependencies(current);

    const folders = new Map<Dependency, string>();
    const innerOverrides = new Map(overrides);
    for (const dependency of manifest.dependencies) {
      if ((dependency.isTestOnly && this.mode !== 'test') || addSuiDependency(current, dependency)) continue;
      // An overridden source is not fetched: often it is overridden because it no longer exists.
      const located = overrides.get(dependency.name) ?? (await this.locate(dependency, current));
      const packageName = readManifest(located).name;
      const folder = overrides.get(packageName) ?? located;
      folders.set(dependency, folder);
      if (dependency.isOverride) innerOverrides.set(packageName, folder);
    }
    for (const [{ name, originalId, publishedAt, environment: used = environment }, folder] of folders) {
      const dependency = await this.load(folder, used, [...dependents, current], innerOverrides);
      if (originalId) dependency.replacement = { originalId, latestId: publishedAt ?? originalId };
      current.dependencies.set(name, dependency);
    }
    return current;
  }

  private async locate(dependency: Dependency, dependent: SourcePackage): Promise<string> {
    const { name, source } = dependency;
    let checkout = this.checkouts.get(dependent.dir);
    let folder: string;
    if (source.kind === 'local') {
      folder = checkout?.packageAt(source.path, dependent.dir) ?? resolve(dependent.dir, source.path);
    } else {
      const pinned = await this.lockFile.pinnedSource(dependency);
      const gitSource = pinned ?? (source.kind === 'git' ? source : undefined);
      if (!gitSource) {
        throw new ToolchainError(
          `${dependent.name} takes ${name} from a registry or a network, which is not supported. ` +
            'Give it a git or local source, or add a Move.lock that pins it.',
        );
      }
      checkout = await checkOut(gitSource, checkout);
      folder = checkout.packageAt(`./${gitSource.subdir}`);
    }
    if (!checkout) this.onFolder?.(folder);
    if (!existsSync(join(folder, 'Move.toml'))) {
      throw new ToolchainError(`${dependent.name} depends on ${name}, but ${folder} has no Move.toml`);
    }
    if (checkout) this.checkouts.set(realpathSync(folder), checkout);
    return realpathSync(folder);
  }

  private uniqueName(name: string): string {
    let unique = name;
    for (let suffix = 1; this.takenNames.has(unique); suffix++) unique = `${name}_${suffix}`;
    this.takenNames.add(unique);
    return unique;
  }
}

function addImplicitDependencies({ manifest, sources, frameworkDependencies }: SourcePackage): void {
  if (!manifest.hasImplicitDependencies || FRAMEWORK_PACKAGES.some(({ name }) => name === manifest.name))
    return;
  const implicit: FrameworkPackage[] = [MOVE_STDLIB, SUI];
  // From Sui 1.45 until the new manifest style, 0x3 was implicit too.
  if (manifest.isOldStyle && usesAddress(sources, SUI_SYSTEM.addressName)) implicit.push(SUI_SYSTEM);
  for (const entry of implicit) frameworkDependencies.set(entry.addressName, entry);
}

/** Serves one of Sui's own packages from our framework, from whatever mirror, checkout or revision it is asked. */
function addSuiDependency(dependent: SourcePackage, { name, source }: Dependency): boolean {
  const path = source.kind === 'git' ? source.subdir : source.kind === 'local' ? source.path : '';
  const folder = SUI_REPOSITORY_FOLDER.exec(path)?.[1];
  const systemName = source.kind === 'system' ? source.name : undefined;
  const entry = FRAMEWORK_PACKAGES.find(
    (candidate) =>
      candidate.folder === folder ||
      [candidate.name, candidate.addressName].some((known) => known === (systemName ?? name)),
  );
  if (entry) {
    dependent.frameworkDependencies.set(dependent.manifest.isOldStyle ? entry.addressName : name, entry);
    return true;
  }
  const missing = systemName ?? folder;
  if (missing === undefined) return false;
  if (usesAddress(dependent.sources, missing) || usesAddress(dependent.sources, name)) {
    throw new ToolchainError(
      `${dependent.name} uses the system package ${missing}, which is not supported. ` +
        'The system packages here are std, sui and sui_system.',
    );
  }
  return true;
}
