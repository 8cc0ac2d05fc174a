import { defineConfig } from '@playwright/test';

// The project that runs.spec.ts runs. Some of its tests fail on purpose.
export default defineConfig({
  testMatch: '*.nested.ts',
  fullyParallel: true,
  workers: 2,
  reporter: [['json', { outputFile: 'report.json' }]],
});
