import { defineConfig } from '@playwright/test';
import { findChromium } from './scripts/chromium.js';
import { freePort } from './scripts/free-port.js';

// Workers read this file again, and inherit the ports through the environment.
const devPort = (process.env.E2E_DEV_PORT ??= String(await freePort()));
const servePort = (process.env.E2E_SERVE_PORT ??= String(await freePort()));
const sitePort = (process.env.E2E_SITE_PORT ??= String(await freePort()));
const siteUrl = `http://localhost:${sitePort}/some/folder/`;

const launchOptions = { executablePath: findChromium(), args: ['--disable-quic', '--disable-gpu'] };
// plain.test is this machine under a name that browsers do not trust.
const LOOPBACK_ONLY =
  '--host-resolver-rules=MAP plain.test localhost, MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE *.localhost';

export default defineConfig({
  testDir: 'e2e',
  fullyParallel: true,
  retries: 0,
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  timeout: 60_000,
  expect: { timeout: 15_000 },
  reporter: 'dot',
  use: { launchOptions },
  projects: [
    { name: 'serve', testIgnore: 'e2e/site/**', use: { baseURL: `http://localhost:${servePort}` } },
    // `npm start`: the Vite plugin, and React's StrictMode.
    {
      name: 'dev',
      testMatch: ['portal/sign-in.spec.ts', 'launch/home-page.spec.ts'],
      use: { baseURL: `http://localhost:${devPort}` },
    },
    // dist/site/ on a host that only serves files. Tests tagged @server need more than that.
    {
      name: 'site',
      testMatch: [
        'e2e/{site,launch,app-types}/*.spec.ts',
        'custom-login/custom-login.spec.ts',
        'lab/provisioning.spec.ts',
        'setup/own-app.spec.ts',
      ],
      grepInvert: /@server/,
      use: {
        baseURL: siteUrl,
        launchOptions: { ...launchOptions, args: [...launchOptions.args, LOOPBACK_ONLY] },
      },
    },
  ],
  webServer: [
    // It logs every refusal, and the tests cause many. DEBUG=pw:webserver shows its log.
    {
      command: 'node dist/node/cli.js serve',
      env: { PORT: servePort },
      port: Number(servePort),
      stderr: 'ignore',
    },
    { command: 'npm start', env: { PORT: devPort }, port: Number(devPort) },
    { command: `node e2e/support/serve-site.js ${siteUrl}`, port: Number(sitePort) },
  ],
});
