import { defineConfig } from '@playwright/test';

export default defineConfig({
  fullyParallel: true,
  use: {
    baseURL: process.env.LAUNCHPATH_URL ?? 'http://localhost:3000',
    launchOptions: { executablePath: process.env.CHROMIUM_PATH },
  },
  projects: [
    { name: 'setup', testMatch: 'auth.setup.ts' },
    { name: 'signed in', dependencies: ['setup'], use: { storageState: 'playwright/.auth/user.json' } },
  ],
});
