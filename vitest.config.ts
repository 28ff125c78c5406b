import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

// Generous because some tests compile Move or install packages; nothing asserts on elapsed time.
const patience = { testTimeout: 600_000, hookTimeout: 600_000 };

export default defineConfig({
  test: {
    // The default leaves a core free, which on two cores doubles the time.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    globalSetup: ['test/support/whole-run.ts'],
    projects: [
      {
        test: {
          ...patience,
          name: 'node',
          // Loading the node and the SDK anew for each file would take as long as most files do.
          isolate: false,
          setupFiles: ['test/support/each-file.ts'],
          include: ['test/**/*.test.ts'],
          exclude: ['test/{browser,package}/**'],
        },
      },
      // These need the npm registry.
      { test: { ...patience, name: 'package', include: ['test/package/*.test.ts'] } },
      // These need Chromium.
      { test: { ...patience, name: 'browser', include: ['test/browser/*.test.ts'] } },
    ],
  },
});
