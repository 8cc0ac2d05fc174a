import { defineConfig } from '@playwright/test';
import { findChromium } from './scripts/chromium.js';
import { freePort } from './scripts/free-port.js';

// Workers read this file again, and inherit the port through the environment.
const devPort = (process.env.E2E_DEV_PORT ??= String(await freePort()));

export default defineConfig({
  testDir: 'e2e',
  fullyParallel: true,
  retries: 0,
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  timeout: 60_000,
  expect: { timeout: 15_000 },
  reporter: 'list',
  use: { launchOptions: { executablePath: findChromium(), args: ['--disable-quic'] } },
  projects: [{ name: 'dev', use: { baseURL: `http://localhost:${devPort}` } }],
  webServer: [{ command: 'npm start', env: { PORT: devPort }, url: `http://localhost:${devPort}` }],
});
