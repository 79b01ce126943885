import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

// The limits are for a hung test on a busy machine. No test measures speed: bench/ does.
const limits = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    // The cluster tests mostly wait, so even two cores run three files at once.
    maxWorkers: Math.max(3, availableParallelism() - 1),
    globalSetup: 'test/support/build.js',
    projects: [
      {
        test: {
          ...limits,
          name: 'quick',
          include: ['test/**/*.test.js'],
          exclude: ['test/{full,sweeps}/**'],
        },
      },
      { test: { ...limits, name: 'full', include: ['test/full/**/*.test.js'] } },
      { test: { ...limits, name: 'sweeps', include: ['test/sweeps/**/*.test.js'] } },
    ],
  },
});
