import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

// Generous because some tests compile Move or install packages; nothing asserts on elapsed time.
const patience = { testTimeout: 600_000, hookTimeout: 600_000 };

// Loading the node and the SDK anew for each file would take as long as most files do.
const inProcess = { ...patience, isolate: false, setupFiles: ['test/support/each-file.ts'] };

/** Fuzzers, limits, kills, and what compiles a package or starts a process for each case. */
const LONG = [
  'test/{fuzz,limits,sui/client}/*.test.ts',
  'test/fork/agreement.test.ts',
  'test/persistence/{data-dir,disk-trouble}.test.ts',
  'test/sui/move.test.ts',
  'test/system/framework-option.test.ts',
  'test/toolchain/{dependencies,git,project,tree-shaking}.test.ts',
  'test/verifier/fuzz.test.ts',
  'test/vm/differential.test.ts',
];

export default defineConfig({
  test: {
    // The default leaves a core free, which on two cores doubles the time.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    globalSetup: ['test/support/whole-run.ts'],
    projects: [
      {
        test: {
          ...inProcess,
          name: 'node',
          include: ['test/**/*.test.ts'],
          exclude: ['test/{browser,package}/**', ...LONG],
        },
      },
      { test: { ...inProcess, name: 'long', include: LONG } },
      // These need the npm registry.
      { test: { ...patience, name: 'package', include: ['test/package/*.test.ts'] } },
      // These need Chromium.
      { test: { ...patience, name: 'browser', include: ['test/browser/*.test.ts'] } },
    ],
  },
});
