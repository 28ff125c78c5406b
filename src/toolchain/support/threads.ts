import { pathToFileURL } from 'node:url';
import { Worker, type WorkerOptions } from 'node:worker_threads';
import { packagePath } from '../../types/package-root.js';

/** The source of each kind of thread. The build bundles it as `dist/NAME.js`. */
export const THREAD_SOURCES = {
  'compiler-worker': 'src/toolchain/compiler/compiler-worker.ts',
  'test-worker': 'src/toolchain/testing/test-worker.ts',
} as const;

/** A thread inherits no loader, so from source it brings its own. */
export function startSourceThread(path: string, options: WorkerOptions): Worker {
  const [loader, source] = [packagePath('node_modules/tsx/dist/esm/api/index.mjs'), packagePath(path)].map(
    (file) => JSON.stringify(pathToFileURL(file).href),
  );
  const code = `import(${loader}).then(({ register }) => (register(), import(${source})))`;
  return new Worker(code, { ...options, execArgv: [], eval: true });
}

/** The host's flags, such as a test runner's loaders, are not passed on. */
export function startThread(name: keyof typeof THREAD_SOURCES, options: WorkerOptions): Worker {
  if (import.meta.url.endsWith('.ts')) return startSourceThread(THREAD_SOURCES[name], options);
  return new Worker(packagePath('dist', `${name}.js`), { ...options, execArgv: [] });
}
