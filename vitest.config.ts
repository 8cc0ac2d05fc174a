import { defineConfig } from 'vitest/config';

/** These tests start a process or a whole audit for each case, so `npm run test:quick` leaves them out. */
const COMMANDS = 'mock-idp/hosts/{audit,cli}/**/*.test.ts';

export default defineConfig({
  test: {
    reporters: ['./scripts/testing/quiet-reporter.ts'],
    // oidc-provider warns that its defaults do not suit production.
    onConsoleLog: (log) => !log.includes('oidc-provider WARNING'),
    // Vitest would keep one core free, which is half of a small CI machine.
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 60_000,
    projects: [
      { extends: true, test: { name: 'portal', include: ['src/**/*.test.{ts,tsx}'] } },
      // The mock keeps no module-level state, and importing it once is much faster.
      {
        extends: true,
        test: { name: 'mock', include: ['mock-idp/**/*.test.ts'], exclude: [COMMANDS], isolate: false },
      },
      { extends: true, test: { name: 'commands', include: [COMMANDS], isolate: false, maxConcurrency: 3 } },
      // The recipes import the built package by its name, and Node loads it, as it does for users.
      {
        extends: true,
        test: {
          name: 'examples',
          include: ['examples/**/*.test.ts', 'interop/guide.test.ts'],
          server: { deps: { external: [/dist\/node\//] } },
        },
      },
      {
        extends: true,
        test: { name: 'checkout', include: ['scripts/{apt,node-versions,sudo-consent}.test.ts'] },
      },
      { extends: true, test: { name: 'weight', include: ['scripts/weight.test.ts'] } },
      {
        test: {
          name: 'package',
          include: ['scripts/package*.test.ts'],
          globalSetup: 'scripts/testing/pack-once.ts',
          testTimeout: 120_000,
          hookTimeout: 600_000,
          sequence: { groupOrder: 1 },
        },
      },
    ],
  },
});
