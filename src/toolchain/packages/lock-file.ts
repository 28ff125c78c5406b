import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { cachedCompilerResult } from '../compiler/cache.js';
import { manifestDigest } from '../compiler/compiler.js';
import { readTextFile } from '../support/text.js';
import { TomlTable } from '../support/toml.js';
import { type Dependency, type GitSource, type Manifest, readDependencySource } from './manifest.js';

interface Pin {
  /** The names by which packages depend on it. */
  names: string[];
  source: GitSource;
}

/**
 * Where the root package's `Move.lock` says a dependency's source is.
 */
export class LockFile {
  private pins: Promise<Pin[]> | undefined;

  constructor(
    private readonly dir: string,
    private readonly manifest: Manifest,
  ) {}

  async pinnedSource({ name, source }: Dependency): Promise<GitSource | undefined> {
    this.pins ??= this.readPins();
    const matches = (await this.pins).filter((pin) =>
      source.kind === 'git' ? isSameFolder(pin.source, source) : pin.names.includes(name),
    );
    const revisions = new Set(matches.map((pin) => pin.source.rev));
    return revisions.size === 1 ? matches[0]?.source : undefined;
  }

  private async readPins(): Promise<Pin[]> {
    const path = join(this.dir, 'Move.lock');
    if (!existsSync(path)) return [];
    const file = TomlTable.parse(readTextFile(path), path);
    if (!file.has('pinned')) return this.readOldPins(file);
    const environments = file.table('pinned');
    const wanted = this.manifest.environment;
    const environment = environments.has(wanted) ? wanted : environments.keys()[0];
    return environment === undefined
      ? []
      : this.readCurrentPins(environments.table(environment), environment);
  }

  /** Before version 4 a lock file only repeats the revision of a git dependency, so it adds nothing there. */
  private readOldPins(file: TomlTable): Pin[] {
    const isExternal = (name: string): boolean =>
      !this.manifest.dependencies.some((other) => other.name === name && other.source.kind !== 'external');
    return file
      .table('move')
      .tables('package')
      .flatMap((entry) => {
        const name = entry.string('id') ?? entry.string('name') ?? '';
        const source = readDependencySource(entry.table('source'));
        return source?.kind === 'git' && isExternal(name) ? [{ names: [name], source }] : [];
      });
  }

  private async readCurrentPins(packages: TomlTable, environment: string): Promise<Pin[]> {
    const entries = packages.keys().map((id) => ({ id, entry: packages.table(id) }));
    const root = entries.find(({ entry }) => entry.table('source').has('root'));
    const { text } = this.manifest;
    const digest = await cachedCompilerResult(['manifest digest', text, environment], () =>
      manifestDigest(text, environment),
    );
    // As in the Sui CLI, a change to the manifest's dependencies voids every pin.
    if (root?.entry.string('manifest_digest') !== digest) return [];
    const edges = entries.map(({ entry }) => entry.table('deps'));
    return entries.flatMap(({ id, entry }) => {
      const source = readDependencySource(entry.table('source'));
      const names = edges.flatMap((deps) => deps.keys().filter((name) => deps.string(name) === id));
      return source?.kind === 'git' ? [{ names, source }] : [];
    });
  }
}

function isSameFolder(left: GitSource, right: GitSource): boolean {
  const folder = ({ subdir }: GitSource): string => posix.join('/', subdir, '/');
  return left.url === right.url && folder(left) === folder(right);
}
