import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/browser/**'],
    // Generous because some tests compile Move; nothing asserts on elapsed time.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
