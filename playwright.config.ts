import { defineConfig } from '@playwright/test';
import { findChromium } from './scripts/chromium.js';
import { freePort } from './scripts/free-port.js';

// Workers read this file again, and inherit the ports through the environment.
const devPort = (process.env.E2E_DEV_PORT ??= String(await freePort()));
const servePort = (process.env.E2E_SERVE_PORT ??= String(await freePort()));

export default defineConfig({
  testDir: 'e2e',
  fullyParallel: true,
  retries: 0,
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  timeout: 60_000,
  expect: { timeout: 15_000 },
  reporter: 'list',
  use: { launchOptions: { executablePath: findChromium(), args: ['--disable-quic', '--disable-gpu'] } },
  projects: [
    { name: 'serve', use: { baseURL: `http://localhost:${servePort}` } },
    // `npm start`: the Vite plugin, and React's StrictMode.
    {
      name: 'dev',
      testMatch: ['portal/sign-in.spec.ts', 'launch/home-page.spec.ts'],
      use: { baseURL: `http://localhost:${devPort}` },
    },
  ],
  webServer: [
    { command: 'node dist/node/cli.js serve', env: { PORT: servePort }, port: Number(servePort) },
    { command: 'npm start', env: { PORT: devPort }, port: Number(devPort) },
  ],
});
