import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    testTimeout: 60_000,
    hookTimeout: 60_000,
    projects: [
      { extends: true, test: { name: 'portal', include: ['src/**/*.test.{ts,tsx}'] } },
      // The mock keeps no module-level state, and importing it once is much faster.
      { extends: true, test: { name: 'mock', include: ['mock-idp/**/*.test.ts'], isolate: false } },
    ],
  },
});
