import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { packagePath } from '../../src/types/package-root.js';

// Each further file adds to every start. `keepCoreWhole` in scripts/packaging/bundle.ts keeps them together.
test.each(['command/main.cjs', 'index.js'])(
  '%s starts a node from at most two more files, and no package',
  (entry) => {
    const text = readFileSync(packagePath('dist', entry), 'utf8');
    const imported = [...text.matchAll(/(?:from|import|[=;]\s*require\()\s*"([^"]+)"/g)].map(
      ([, path]) => path,
    );
    const files = new Set(imported.filter((path) => !path.startsWith('node:')));
    expect([...files]).toEqual([...files].map(() => expect.stringMatching(/^\.\/chunks\//)));
    expect([1, 2]).toContain(files.size);
  },
);
