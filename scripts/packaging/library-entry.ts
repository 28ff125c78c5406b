import type { Plugin } from 'esbuild';
import { packagePath } from '../../src/types/package-root.js';

export const LIBRARY_ENTRY = 'library:index';

/** `server/index.ts`, except in a test runner's sandbox, which gets the library as a CommonJS caller does. */
export const libraryEntry = (coreFile: string): Plugin => ({
  name: 'library-entry',
  setup(bundler) {
    bundler.onResolve({ filter: /^library:/ }, () => ({ namespace: 'library', path: 'index' }));
    bundler.onLoad({ namespace: 'library', filter: /./ }, async () => {
      const names = Object.keys(await import('../../server/index.js'));
      const contents = `
        import { createRequire } from 'node:module';
        import { runInThisContext } from 'node:vm';
        import './${coreFile}';
        import * as library from './server/index.js';
        const isSandboxed = runInThisContext('Object') !== Object;
        export const { ${names} } = isSandboxed ? createRequire(import.meta.url)('./index.cjs') : library;`;
      return { contents, resolveDir: packagePath() };
    });
  },
});
