import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { isAbsolute, relative, resolve } from 'node:path';
import { type BuildOptions, build, type Metafile, type Plugin } from 'esbuild';
import { THREAD_SOURCES } from '../../src/toolchain/support/threads.js';
import { packagePath } from '../../src/types/package-root.js';
import { writeAsCommonJs } from './common-js.js';
import { LIBRARY_ENTRY, libraryEntry } from './library-entry.js';
import { packageFolderOf, packageNameOf, readManifest } from './manifest.js';

/** Installed, and bundled too: finding and loading these as files takes longer than the rest of a start. */
const NEEDED_BY_EVERY_START = ['@noble/hashes', 'json-rpc-2.0', 'nanoid'];

/** It imports all that a start needs. */
const CORE = 'server/commands/start.ts';

const { dependencies = {}, devDependencies = {} } = readManifest();

/** Whatever else is imported goes into the bundle, so a user installs only the parts of it that we use. */
const leaveDependenciesOut: Plugin = {
  name: 'leave-dependencies-out',
  setup(bundler) {
    bundler.onResolve({ filter: /^[^.]/ }, ({ kind, path, importer }) => {
      // The SDK's zkLogin module imports every table of this hash, of which we use none through it.
      if (path === 'poseidon-lite') return { external: true, sideEffects: false };
      // A bundled package gets the versions that it asks for, which need not be ours.
      if (kind === 'entry-point' || isAbsolute(path) || isBuiltin(path) || packageFolderOf(importer)) return;
      const name = packageNameOf(path);
      return name in dependencies && !NEEDED_BY_EVERY_START.includes(name) ? { external: true } : undefined;
    });
  },
};

/**
 * esbuild makes a chunk for each set of lazy modules that shares some code, which would cut a start into
 * dozens of files. When every lazy module imports the core, the core stays whole.
 */
const keepCoreWhole = (coreFile: string): Plugin => ({
  name: 'keep-core-whole',
  setup(bundler) {
    const core = JSON.stringify(packagePath(coreFile));
    // The SDK shares packages with the core, and has no default exports, which `export *` would lose.
    bundler.onResolve({ filter: /^(\.|@mysten\/sui\/)/ }, ({ kind, path, resolveDir, importer }) => {
      if (kind !== 'dynamic-import' || packageFolderOf(importer)) return undefined;
      const specifier = path.startsWith('.')
        ? `./${relative(packagePath(), resolve(resolveDir, path))}`
        : path;
      return { namespace: 'lazy', path: specifier };
    });
    bundler.onLoad({ namespace: 'lazy', filter: /./ }, ({ path }) => ({
      contents: `import ${core}; export * from ${JSON.stringify(path)};`,
      resolveDir: packagePath(),
    }));
  },
});

/** The files of which some part is in the output. */
export function bundledFiles({ outputs }: Metafile, workingDirectory = packagePath()): string[] {
  const used = Object.values(outputs)
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(
      ([path, { bytesInOutput }]) => bytesInOutput > 0 && !/^(lazy:|library:|\(disabled\):|<)/.test(path),
    );
  return [...new Set(used.map(([path]) => resolve(workingDirectory, path)))];
}

/** Both faults stay hidden in a clone, where every package is installed, and would break a user's install. */
function checkBundled(file: string): void {
  const text = readFileSync(file, 'utf8');
  const folder = packageFolderOf(file);
  if (folder) {
    if (/\b__dirname\b/.test(text))
      throw new Error(`${file} looks for files beside itself, so its package belongs in "dependencies"`);
    return;
  }
  if (!/createRequire|import\.meta\.resolve/.test(text)) return;
  for (const [, specifier = ''] of text.matchAll(/(?<!import)[(,] ?['`]([@\w][\w./@-]*)/g)) {
    const name = packageNameOf(specifier);
    if (name in devDependencies)
      throw new Error(`${file} finds ${name} at run time: import it, or move it to "dependencies"`);
  }
}

const COMMON = {
  absWorkingDir: packagePath(),
  bundle: true,
  metafile: true,
  platform: 'node',
  target: 'node20',
  // A package's ES modules can be shaken down to what is used.
  mainFields: ['module', 'main'],
  // They are gathered in one file.
  legalComments: 'none',
} satisfies BuildOptions;

/** Modules that are imported lazily go into chunks of their own. */
const SPLIT = {
  ...COMMON,
  chunkNames: 'chunks/[name]-[hash]',
  splitting: true,
  format: 'esm',
  // Bundled CommonJS packages require Node's own modules.
  banner: {
    js: "import{createRequire as requireAt}from'node:module';var require=requireAt(import.meta.url);",
  },
  // Less to parse. Names stay, so that a stack trace can be read.
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  define: { HAS_PREBUILT_GENESIS: 'true' },
} satisfies BuildOptions;

/** Writes the command and the library into dist/, and gives the files that went into them. */
export async function bundle(): Promise<string[]> {
  const { metafile } = await build({
    ...SPLIT,
    entryPoints: { index: LIBRARY_ENTRY },
    outdir: 'dist',
    plugins: [libraryEntry(CORE), leaveDependenciesOut, keepCoreWhole(CORE)],
  });
  const command = await build({
    ...SPLIT,
    entryPoints: ['server/main.ts'],
    outdir: 'dist/command',
    outExtension: { '.js': '.cjs' },
    banner: {},
    write: false,
    plugins: [leaveDependenciesOut, keepCoreWhole(CORE)],
  });
  await writeAsCommonJs(command.outputFiles);
  // Apart from the rest, whose core is the node.
  const sui = await build({
    ...SPLIT,
    entryPoints: ['server/sui/index.ts'],
    outdir: 'dist/sui',
    plugins: [leaveDependenciesOut, keepCoreWhole('server/sui/run.ts')],
  });
  await build({
    ...COMMON,
    entryPoints: ['server/cli.ts'],
    outdir: 'dist',
    format: 'esm',
    external: ['./sui/index.js'],
  });
  chmodSync(packagePath('dist', 'cli.js'), 0o755);

  // Apart from the rest, so that a thread loads only what it runs.
  const threads = await build({
    ...COMMON,
    entryPoints: THREAD_SOURCES,
    outdir: 'dist',
    format: 'esm',
    plugins: [leaveDependenciesOut],
    minifyWhitespace: true,
    lineLimit: 200,
  });

  await build({
    ...COMMON,
    entryPoints: ['server/library/commonjs.ts'],
    outfile: 'dist/commonjs.cjs',
    format: 'cjs',
  });
  writeFileSync(
    packagePath('dist', 'index.cjs'),
    "module.exports = require('./commonjs.cjs').requireLibrary(__dirname, './index.js');\n",
  );

  // Apart from the rest, so that a browser can take it.
  for (const [format, outfile] of [
    ['esm', 'dist/client.js'],
    ['cjs', 'dist/client.cjs'],
  ] as const) {
    const supported = { 'dynamic-import': format === 'esm' };
    await build({
      ...COMMON,
      entryPoints: ['server/client/index.ts'],
      outfile,
      format,
      external: ['ws'],
      supported,
    });
  }

  const files = [
    ...new Set(
      [metafile, command.metafile, sui.metafile, threads.metafile].flatMap((each) => bundledFiles(each)),
    ),
  ];
  for (const file of files) checkBundled(file);
  return files;
}
