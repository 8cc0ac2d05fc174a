// The packed package in a CommonJS project, in Jest, and under Yarn's Plug'n'Play.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { beforeAll, describe, expect, inject, test } from 'vitest';
import { findChromium } from './chromium.js';
import { freePort } from './free-port.js';
import { createProject, linkPeers, QUIET, run } from './testing/consumer.ts';
import { typeErrors } from './testing/type-errors.ts';
import { LOOPBACK_ONLY } from './testing/vite-project.ts';

const USES_TYPES = `
import { createControl, createMock, type MockConfig, startServer } from 'launchpath';
import { test } from 'launchpath/playwright';
import plugin from 'launchpath/vite';
import { setupServer } from 'msw/node';

const config: MockConfig = { version: 1, tenants: { acme: { users: [{ username: 'ada' }] } } };
setupServer(...createMock(config).handlers);
startServer({ config }).then(({ url }) => createControl({ url }));
export const name: string = plugin({ config }).name;
test('typed', async ({ launchpath }) => {
  // @ts-expect-error A fault's name is typed.
  await launchpath.armFault('no-such-fault');
});
// @ts-expect-error A config is typed all the way down.
createMock({ version: 1, tenants: { acme: { users: [{ username: 1 }] } } });
// @ts-expect-error This file is CommonJS.
import.meta.url;
`;

const { scratch, tarball } = inject('packed');
const app = join(scratch, 'commonjs');
const SAMPLES = join(import.meta.dirname, 'testing/commonjs');

// One install brings Jest for this project, and Yarn for the other.
beforeAll(async () => {
  createProject(app, 'commonjs');
  const tools = ['jest@30', '@babel/plugin-transform-modules-commonjs@7', '@yarnpkg/cli-dist@4'];
  await run(app, 'npm', 'install', tarball, ...tools, ...QUIET);
  linkPeers(app);
  cpSync(SAMPLES, app, { recursive: true });
});

describe.concurrent('in a CommonJS project', () => {
  const jest = async (...args: string[]) =>
    JSON.parse(await run(app, 'node', 'node_modules/jest/bin/jest.js', '--json', '--no-watchman', ...args));

  test('the types resolve under node16', () => {
    expect(typeErrors(app, USES_TYPES, { module: 'node16', moduleResolution: 'node16' })).toBe('');
  });

  test.for([
    ['can', []],
    ['cannot', ['--no-experimental-require-module']],
  ])('the three entries load in a Node that %s require ES modules', async ([, flags]) => {
    const script = `console.log(
      typeof require('launchpath').createMock,
      typeof require('launchpath/playwright').test,
      require('launchpath/vite').launchpath().name,
    )`;
    expect(await run(app, 'node', ...flags, '-e', script)).toBe('function function launchpath\n');
  });

  test('Jest at its defaults runs the mock, the server and the client', async () => {
    expect(await jest('defaults')).toMatchObject({ success: true, numPassedTests: 4 });
  });

  test("Jest with the manual's config runs the handlers in the project's own MSW", async () => {
    const guide = readFileSync(join(app, 'node_modules/launchpath/docs/guides/testing.md'), 'utf8');
    const section = guide.slice(guide.indexOf('## CommonJS, Jest and Yarn'));
    writeFileSync(join(app, 'msw.config.js'), section.split('```js\n')[1].split('```')[0]);
    expect(await jest('--config=msw.config.js', 'handlers')).toMatchObject({
      success: true,
      numPassedTests: 2,
    });
  });
});

describe.concurrent("under Yarn's Plug'n'Play", () => {
  const project = join(scratch, 'yarn');
  const yarn = (...args: string[]) =>
    run(project, 'node', join(app, 'node_modules/@yarnpkg/cli-dist/bin/yarn.js'), ...args);

  beforeAll(async () => {
    createProject(project, 'commonjs');
    cpSync(SAMPLES, project, { recursive: true });
    const settings = {
      nodeLinker: 'pnp',
      enableTelemetry: false,
      npmRegistryServer: (await run(app, 'npm', 'config', 'get', 'registry')).trim(),
      globalFolder: join(scratch, 'yarn-global'),
      // Playwright has to match the checkout's browser, however new that version is.
      npmMinimalAgeGate: 0,
    };
    writeFileSync(join(project, '.yarnrc.yml'), JSON.stringify(settings));
    const { version } = createRequire(import.meta.url)('@playwright/test/package.json');
    await yarn('add', `launchpath@file:${tarball}`, `@playwright/test@${version}`);
  });

  test('the fixture starts its mock and signs in, from a CommonJS spec and from an ES module', async () => {
    const use = {
      launchpathOptions: { port: await freePort(), config: 'launchpath.yaml' },
      launchOptions: { executablePath: findChromium() ?? chromium.executablePath(), args: [LOOPBACK_ONLY] },
    };
    const config = { use, testMatch: '*.spec.*', workers: 1, timeout: 90_000 };
    writeFileSync(join(project, 'playwright.config.js'), `module.exports = ${JSON.stringify(config)};`);
    cpSync(join(project, 'sign-in.spec.mjs'), join(project, 'sign-in.spec.js'));
    expect(await yarn('playwright', 'test')).toContain('2 passed');
  });

  test('the CLI runs', async () => {
    expect(JSON.parse(await yarn('launchpath', 'check'))).toHaveProperty('tenants.hub');
  });
});
