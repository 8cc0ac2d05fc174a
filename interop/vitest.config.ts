// These tests need Debian packages that `npm test` does without, so they are not among its projects.
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['interop/*/*.test.ts'],
    globalSetup: 'interop/support/start-mock.ts',
    server: { deps: { external: [/dist\/node\//] } },
    reporters: ['./scripts/testing/quiet-reporter.ts'],
    isolate: false,
    testTimeout: 60_000,
    hookTimeout: 120_000,
  },
});
