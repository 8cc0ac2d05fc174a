import { defineConfig } from '@playwright/test';

const signedIn = (storageState: string) => ({ dependencies: ['setup'], use: { storageState } });

// The project that suite.spec.ts runs. Some tests of `reports` fail on purpose.
export default defineConfig({
  fullyParallel: true,
  workers: 2,
  timeout: 90_000,
  expect: { timeout: 20_000 },
  reporter: [['json', { outputFile: 'report.json' }]],
  use: { baseURL: process.env.LAUNCHPATH_URL, launchOptions: { executablePath: process.env.CHROMIUM_PATH } },
  projects: [
    { name: 'setup', testMatch: 'setup.nested.ts' },
    { name: 'fixture', testMatch: 'fixture.nested.ts', ...signedIn('auth/ada.json') },
    { name: 'plain', testMatch: 'plain.nested.ts', ...signedIn('auth/ada.json') },
    { name: 'merged', testMatch: 'merged.nested.ts', ...signedIn('auth/ada.json') },
    { name: 'reports', testMatch: 'reports.nested.ts', use: { launchpathOptions: { unmetFaults: 'fail' } } },
    { name: 'stale', testMatch: 'stale.nested.ts', use: { storageState: 'auth/ada.json' } },
  ],
});
