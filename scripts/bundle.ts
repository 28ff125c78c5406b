import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { isAbsolute, join, relative, resolve } from 'node:path';
import { build, type Plugin } from 'esbuild';
import { packagePath } from '../src/types/package-root.js';

/** What every start needs. Finding and loading these as files takes longer than the rest of a start. */
const BUNDLED_PACKAGES = ['@noble/hashes', '@scure/base', 'json-rpc-2.0', 'nanoid', 'sorted-btree'];

const leaveOtherPackagesOut: Plugin = {
  name: 'leave-other-packages-out',
  setup(bundler) {
    bundler.onResolve({ filter: /^[^.]/ }, ({ kind, path }) => {
      const isBundled = BUNDLED_PACKAGES.some((name) => `${path}/`.startsWith(`${name}/`));
      return isBundled || kind === 'entry-point' || isAbsolute(path) ? undefined : { external: true };
    });
  },
};

function licenceNotice(name: string): string {
  const directory = packagePath('node_modules', name);
  const file = readdirSync(directory).find((entry) => /^licen[cs]e/i.test(entry));
  if (!file) throw new Error(`${name} has no licence file to ship with its code`);
  return `${name}\n\n${readFileSync(join(directory, file), 'utf8').trim()}\n`;
}

/**
 * esbuild makes a chunk for each set of lazy modules that shares some code, which would cut a start into
 * dozens of files. When every lazy module imports the core, the core stays whole.
 */
const keepCoreWhole: Plugin = {
  name: 'keep-core-whole',
  setup(bundler) {
    const core = JSON.stringify(packagePath('server', 'launch.ts'));
    bundler.onResolve({ filter: /^\./ }, ({ kind, path, resolveDir }) =>
      kind === 'dynamic-import'
        ? { namespace: 'lazy', path: relative(packagePath(), resolve(resolveDir, path)) }
        : undefined,
    );
    bundler.onLoad({ namespace: 'lazy', filter: /./ }, ({ path }) => ({
      contents: `import ${core}; export * from ${JSON.stringify(packagePath(path))};`,
      resolveDir: packagePath(),
    }));
  },
};

export async function bundle(): Promise<void> {
  rmSync(packagePath('dist'), { recursive: true, force: true });
  await build({
    absWorkingDir: packagePath(),
    entryPoints: ['server/cli.ts', 'server/index.ts'],
    outdir: 'dist',
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    plugins: [leaveOtherPackagesOut, keepCoreWhole],
    // Less to parse. Names stay, so that a stack trace can be read.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    define: { HAS_PREBUILT_GENESIS: 'true' },
  });
  writeFileSync(
    packagePath('dist', 'THIRD_PARTY_LICENSES.txt'),
    BUNDLED_PACKAGES.map(licenceNotice).join('\n\n'),
  );
  chmodSync(packagePath('dist', 'cli.js'), 0o755);
}
