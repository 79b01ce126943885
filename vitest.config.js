import { defineConfig } from 'vitest/config';

// The limits are for a hung test on a busy machine. No test measures speed: bench/ does.
const limits = { testTimeout: 120_000, hookTimeout: 120_000 };

export default defineConfig({
  test: {
    globalSetup: 'test/support/build.js',
    projects: [
      { test: { ...limits, name: 'quick', include: ['test/**/*.test.js'], exclude: ['test/full/**'] } },
      { test: { ...limits, name: 'full', include: ['test/full/**/*.test.js'] } },
    ],
  },
});
