import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { stringify } from 'smol-toml';
import {
  type BuildOptions,
  type BuiltPackage,
  buildPackage,
  type Publication,
} from '../../src/toolchain/index.js';
import { packagePath } from '../../src/types/package-root.js';

export interface InlinePackage {
  /** Also its named address. */
  name: string;
  /** Source by file name. A name without a folder goes into `sources/`. */
  sources: Record<string, string>;
  /** Each is a named address too. `std`, `sui` and `sui_system` need no entry. */
  dependencies?: (InlinePackage & { publishedAt?: string | Publication })[];
  edition?: string;
}

/** Builds a package of this repository. Builds are cached on disk by content. */
export function compileFixture(dirRelativeToRepo: string, options?: BuildOptions): Promise<BuiltPackage> {
  return buildPackage(resolve(packagePath(), dirRelativeToRepo), options);
}

export async function compileSources(root: InlinePackage): Promise<BuiltPackage> {
  const workspace = temporaryFolder();
  try {
    const publishedAt = Object.fromEntries(publications(root));
    return await buildPackage(writePackage(workspace, root), { publishedAt });
  } finally {
    rmSync(workspace, { recursive: true });
  }
}

/** Writes a package and its dependencies side by side, and returns the package's folder. */
export function writePackage(workspace: string, inline: InlinePackage): string {
  const { name, sources, dependencies = [], edition = '2024' } = inline;
  const declared: Record<string, object> = {};
  for (const dependency of dependencies) {
    writePackage(workspace, dependency);
    declared[dependency.name] = { local: `../${dependency.name}` };
  }
  if (Object.values(sources).some((source) => source.includes('sui_system::'))) {
    declared.sui_system = { system: 'sui_system' };
  }
  const files = Object.entries(sources).map(([file, source]) => [
    (file.includes('/') ? file : `sources/${file}`).replace(/(\.move)?$/, '.move'),
    source,
  ]);
  return writeFiles(join(workspace, name), {
    'Move.toml': stringify({ package: { name, edition }, dependencies: declared }),
    ...Object.fromEntries(files),
  });
}

export function writeFiles(dir: string, files: Record<string, string | Uint8Array>): string {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), content);
  }
  return dir;
}

export function temporaryFolder(): string {
  return mkdtempSync(join(tmpdir(), 'sui-mock-node-test-'));
}

function publications({ dependencies = [] }: InlinePackage): [string, string | Publication][] {
  return dependencies.flatMap((dependency) => {
    if (!dependency.publishedAt) throw new Error(`compileSources needs publishedAt for ${dependency.name}`);
    return [[dependency.name, dependency.publishedAt], ...publications(dependency)];
  });
}
