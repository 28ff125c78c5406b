import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Address, parseAddress } from '../../types/address.js';
import { PUBLIC_NETWORKS } from '../../types/networks.js';
import { printableLine } from '../../types/printable.js';
import { ToolchainError } from '../support/errors.js';
import { readTextFile } from '../support/text.js';
import { TomlTable } from '../support/toml.js';
import { hintAtManifest } from './sources.js';

export interface GitSource {
  kind: 'git';
  url: string;
  rev: string;
  subdir: string;
}

export type DependencySource =
  | GitSource
  | { kind: 'local'; path: string }
  | { kind: 'system'; name: string }
  /** Named in a registry or on a chain, so only a lock file can say where its source is. */
  | { kind: 'external' };

export interface Dependency {
  name: string;
  source: DependencySource;
  /** Its package's own name, where that is not `name`. */
  renamedFrom: string | undefined;
  isOverride: boolean;
  isTestOnly: boolean;
  /** The environment in which it is read, if not its dependent's. */
  environment: string | undefined;
  originalId: Address | undefined;
  publishedAt: Address | undefined;
}

export interface Manifest {
  text: string;
  name: string;
  edition: string;
  /** Whose `[dep-replacements]`, pins and recorded addresses apply. */
  environment: string;
  /** The chain identifier of each environment that it can be built for. */
  environments: Map<string, string>;
  /** The style before Sui 1.63, in which `[addresses]` names the package. It is independent of the edition. */
  isOldStyle: boolean;
  hasImplicitDependencies: boolean;
  publishedAt: Address | undefined;
  /** `undefined` stands for `"_"`, which leaves the value to a dependent package. */
  addresses: Map<string, Address | undefined>;
  devAddresses: Map<string, Address | undefined>;
  dependencies: Dependency[];
}

/** As in the Sui CLI when it has no active environment. */
export const DEFAULT_ENVIRONMENT = 'testnet';

const EDITIONS = ['legacy', '2024', '2024.beta', '2024.alpha'];
const OLD_STYLE_SECTIONS = ['addresses', 'dev-addresses', 'dev-dependencies'];

export function readManifest(dir: string, environment: string = DEFAULT_ENVIRONMENT): Manifest {
  const path = join(dir, 'Move.toml');
  if (!existsSync(path))
    throw new ToolchainError(`${dir} is not a Move package: it has no Move.toml${hintAtManifest(dir)}`);
  const text = readTextFile(path);
  const file = TomlTable.parse(text, path);
  const header = file.table('package');
  // It is shown in every report.
  const name = printableLine(header.string('name') ?? '');
  if (!name) throw header.error('name', 'is missing');
  const edition = header.string('edition') ?? 'legacy';
  if (!EDITIONS.includes(edition)) {
    throw header.error('edition', `is "${edition}", which is not one of ${EDITIONS.join(', ')}`);
  }
  return {
    text,
    name,
    edition,
    environment,
    environments: readEnvironments(file.table('environments')),
    isOldStyle: OLD_STYLE_SECTIONS.some((section) => file.has(section)),
    hasImplicitDependencies: header.boolean('implicit-dependencies') ?? true,
    publishedAt: parseAddress(header.string('published-at') ?? ''),
    addresses: readAddresses(file.table('addresses')),
    devAddresses: readAddresses(file.table('dev-addresses')),
    dependencies: readDependencies(file, environment),
  };
}

export function readDependencySource(entry: TomlTable): DependencySource | undefined {
  const url = entry.string('git');
  if (url !== undefined) {
    const subdir = entry.string('subdir')?.replaceAll('\\', '/') ?? '';
    return { kind: 'git', url, rev: entry.string('rev') ?? 'HEAD', subdir };
  }
  const path = entry.string('local');
  if (path !== undefined) return { kind: 'local', path: path.replaceAll('\\', '/') };
  const name = entry.string('system');
  if (name !== undefined) return { kind: 'system', name };
  return ['r', 'id', 'on-chain'].some((key) => entry.has(key)) ? { kind: 'external' } : undefined;
}

function readEnvironments(table: TomlTable): Map<string, string> {
  const declared = table.keys().map((name): [string, string] => [name, table.string(name) ?? '']);
  return new Map([...Object.entries(PUBLIC_NETWORKS), ...declared]);
}

function readAddresses(table: TomlTable): Map<string, Address | undefined> {
  return new Map(
    table.keys().map((name) => {
      const text = table.string(name) ?? '';
      // Move reads digits without 0x as a decimal number.
      const address = parseAddress(/^\d+$/.test(text) ? BigInt(text).toString(16) : text);
      if (!address && text !== '_') throw table.error(name, `is "${text}", which is not an address`);
      return [name, address];
    }),
  );
}

function readDependencies(file: TomlTable, environment: string): Dependency[] {
  const sections = [
    { table: file.table('dependencies'), isDev: false },
    { table: file.table('dep-replacements').table(environment), isDev: false },
    { table: file.table('dev-dependencies'), isDev: true },
  ];
  const dependencies = new Map<string, Dependency>();
  for (const { table, isDev } of sections) {
    for (const name of table.keys()) {
      const entry = table.table(name);
      const earlier = dependencies.get(name);
      const ownSource = readDependencySource(entry);
      // A replacement that gives only addresses keeps the rest. One with a source keeps nothing.
      const kept = ownSource ? undefined : earlier;
      const source = ownSource ?? kept?.source;
      if (!source) throw table.error(name, 'needs a source: local, git or system');
      const modes = entry.strings('modes');
      if ((isDev && earlier) || (modes && !modes.includes('test'))) continue;
      dependencies.set(name, {
        name,
        source,
        renamedFrom: entry.string('rename-from') ?? kept?.renamedFrom,
        isOverride: entry.boolean('override') ?? kept?.isOverride ?? false,
        isTestOnly: isDev || modes !== undefined || (kept?.isTestOnly ?? false),
        environment: entry.string('use-environment'),
        originalId: entry.address('original-id'),
        publishedAt: entry.address('published-at'),
      });
    }
  }
  return [...dependencies.values()];
}
