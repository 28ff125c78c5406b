import { existsSync, realpathSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { stringify } from 'smol-toml';
import { ToolchainError } from '../support/errors.js';
import { writeFileAtomically } from '../support/files.js';
import { TomlTable } from '../support/toml.js';
import { isSameChain } from './environments.js';
import { type PublicationRecord, readRecord } from './recorded-address.js';

// The files in which `sui client` remembers what it published. Only the stand-in for that command writes them.

export interface NewRecord extends PublicationRecord {
  version: number;
  chainId: string;
  toolchainVersion: string;
}

type Table = Record<string, unknown>;

/** Scripts cut these files line by line, so nested tables stay on one line, as the Sui CLI writes them. */
function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join(', ')}]`;
  if (typeof value === 'object' && value !== null && !(value instanceof Date))
    return `{ ${lines(value as Table).join(', ')} }`;
  return stringify({ v: value }).slice('v = '.length).trimEnd();
}

function key(name: string): string {
  return /^[\w-]+$/.test(name) ? name : inline(name);
}

function lines(table: Table): string[] {
  return Object.entries(table)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${key(name)} = ${inline(value)}`);
}

function writeParagraphs(path: string, paragraphs: string[][]): void {
  const text = paragraphs
    .filter((paragraph) => paragraph.length > 0)
    .map((paragraph) => paragraph.join('\n'));
  writeFileAtomically(path, `${text.join('\n\n')}\n`);
}

function fieldsOf(record: NewRecord): Table {
  return {
    'published-at': record.latestId,
    'original-id': record.originalId,
    version: record.version,
    'toolchain-version': record.toolchainVersion,
    'build-config': { flavor: 'sui', edition: '2024' },
    'upgrade-capability': record.upgradeCap,
  };
}

/** Sets one environment's entry in a package's `Published.toml`, and keeps the others. */
export function recordInPublishedToml(dir: string, environment: string, record: NewRecord): void {
  const path = join(dir, 'Published.toml');
  const file = TomlTable.read(path);
  const published = file.table('published');
  const entries = new Map(published.keys().map((name) => [name, published.table(name).values]));
  entries.set(environment, { 'chain-id': record.chainId, ...fieldsOf(record) });
  writeParagraphs(path, [
    ['# Where this package is published in each environment. Commit this file.'],
    lines({ ...file.values, published: undefined }),
    ...[...entries.keys()]
      .sort()
      .map((name) => [`[published.${key(name)}]`, ...lines(entries.get(name) ?? {})]),
  ]);
}

/** Sets one environment's entry in a `Move.lock`, as the Sui CLI did before 1.63. */
export function recordInOldLock(dir: string, environment: string, record: NewRecord): void {
  const path = join(dir, 'Move.lock');
  const file = TomlTable.read(path);
  const entry = {
    'chain-id': record.chainId,
    'original-published-id': record.originalId,
    'latest-published-id': record.latestId,
    'published-version': String(record.version),
  };
  const header = file.has('move') ? file.table('move') : undefined;
  const { package: packages, 'toolchain-version': toolchain, ...rest } = header?.values ?? { version: 3 };
  const environments = Object.entries({ ...file.table('env').values, [environment]: entry });
  writeParagraphs(path, [
    ['# Written by `sui client`. Commit this file.'],
    lines({ ...file.values, move: undefined, env: undefined }),
    ['[move]', ...lines(header ? rest : { ...rest, manifest_digest: '', deps_digest: '' })],
    ...((packages ?? []) as Table[]).map((table) => ['[[move.package]]', ...lines(table)]),
    toolchain ? ['[move.toolchain-version]', ...lines(toolchain as Table)] : [],
    ...environments.map(([name, table]) => [`[env.${key(name)}]`, ...lines(table as Table)]),
  ]);
}

/** A `Pub.<env>.toml`: where packages are on one short-lived chain, by their folders. */
export class Pubfile {
  private constructor(
    readonly path: string,
    /** What the packages are built for. */
    readonly environment: string,
    private readonly chainId: string,
  ) {}

  /** As in the Sui CLI, a missing file is made, and one that belongs to another chain or environment is refused. */
  static open(path: string, chainId: string, environment: string | undefined): Pubfile {
    if (!existsSync(path)) {
      if (environment === undefined) {
        throw new ToolchainError(
          'Ephemeral publication file does not exist, so you must pass `--build-env <env>` to say which environment it is for',
        );
      }
      const created = new Pubfile(resolve(path), environment, chainId);
      created.write({}, []);
      return created;
    }
    const file = TomlTable.read(path);
    const required = (name: string): string => {
      const value = file.string(name);
      if (value === undefined) throw file.error(name, 'is missing');
      return value;
    };
    const pubfile = new Pubfile(resolve(path), required('build-env'), required('chain-id'));
    const subject = `Ephemeral publication file ${JSON.stringify(path)}`;
    if (environment !== undefined && environment !== pubfile.environment) {
      throw new ToolchainError(
        `${subject} has \`build-env = "${pubfile.environment}"\`; it cannot be used to publish with \`--build-env ${environment}\``,
      );
    }
    if (!isSameChain(chainId, pubfile.chainId)) {
      throw new ToolchainError(
        `${subject} has chain-id \`${pubfile.chainId}\`; it cannot be used to publish to chain with id \`${chainId}\``,
      );
    }
    return pubfile;
  }

  publicationOf(dir: string): PublicationRecord | undefined {
    const [entry, another] = TomlTable.read(this.path)
      .tables('published')
      .filter((candidate) => this.isEntryOf(candidate, dir));
    if (another) {
      throw new ToolchainError(
        `Multiple entries with \`source = ${inline({ local: dir })}\` exist in the publication file`,
      );
    }
    return entry && readRecord(entry);
  }

  record(dir: string, record: NewRecord): void {
    const file = TomlTable.read(this.path);
    const others = file.tables('published').filter((entry) => !this.isEntryOf(entry, dir));
    this.write(file.values, [
      ...others.map(({ values }) => values),
      { source: { local: dir }, ...fieldsOf(record) },
    ]);
  }

  private isEntryOf(entry: TomlTable, dir: string): boolean {
    const folder = entry.table('source').string('local');
    return folder !== undefined && existsSync(folder) && realpathSync(folder) === dir;
  }

  private write(header: Table, entries: Table[]): void {
    writeParagraphs(this.path, [
      ['# Where packages are on one short-lived chain. Do not commit this file.'],
      lines({ ...header, 'build-env': this.environment, 'chain-id': this.chainId, published: undefined }),
      ...entries.map((entry) => ['[[published]]', ...lines(entry)]),
    ]);
  }
}
