import { defineConfig } from '@playwright/test';

export default defineConfig({
  fullyParallel: true,
  use: {
    // Your app. Here it is the portal, which the mock serves beside itself.
    baseURL: process.env.LAUNCHPATH_URL ?? 'http://localhost:3000',
    launchOptions: { executablePath: process.env.CHROMIUM_PATH },
  },
});
