import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { minVersion } from 'semver';
import { beforeAll, describe, expect, inject, test } from 'vitest';
import { withHost } from '../mock-idp/hosts/testing/with-host.ts';
import { Browser } from '../mock-idp/testing/browser.ts';
import manifest from '../package.json' with { type: 'json' };
import { findChromium } from './chromium.js';
import { freePort } from './free-port.js';
import { install, linkPeers, run, userEnv } from './testing/consumer.ts';
import { typeErrors } from './testing/type-errors.ts';
import { createViteProject, LOOPBACK_ONLY, withDevServer, withVite } from './testing/vite-project.ts';

const USES_TYPES = `
import { ConfigError, createControl, createMock, faults, type MockConfig, startServer } from 'launchpath';
import { test } from 'launchpath/playwright';
import plugin from 'launchpath/vite';
import { setupServer } from 'msw/node';
import { defineConfig } from 'vite';

const config: MockConfig = { version: 1, tenants: { acme: { users: [{ username: 'ada' }] } } };
setupServer(...createMock(config).handlers);
defineConfig({ plugins: [plugin({ config })] });
createControl({ url: (await startServer({ config })).url });
test('typed', async ({ launchpath }) => {
  // @ts-expect-error A fault's name is typed.
  await launchpath.armFault('no-such-fault');
});
// @ts-expect-error The plugin's options are typed.
plugin({ state: 1 });
export const names: string[] = [ConfigError.name, ...faults.map((fault) => fault.name)];
// @ts-expect-error A config is typed all the way down.
createMock({ version: 1, tenants: { acme: { users: [{ username: 1 }] } } });
`;

const HOOK = `exports.handler = async ({ user }) => {
  console.log('The hook saw ' + user.user_identifier);
  return { success: true, user };
};`;

const specFor = (port: number) => `
import { expect, test } from 'launchpath/playwright';
test.use({ launchpathOptions: { port: ${port} } });
test('a token', async ({ launchpath }) => expect(await launchpath.token('local.user')).toHaveProperty('id_token'));
`;

const signInSpecFor = (port: number, launchOptions: object) => `
import { expect, test } from 'launchpath/playwright';
test.use({ launchpathOptions: { port: ${port} }, launchOptions: ${JSON.stringify(launchOptions)} });
test('a sign-in', async ({ page, launchpath }) => {
  await launchpath.signIn('local.user');
  await page.goto(launchpath.url + '/login');
  await expect(page).toHaveURL(/profile$/, { timeout: 25_000 });
  await expect(page.getByRole('main')).toContainText('local.user@acme.example');
});
`;

const { scratch, repository, gitUrl, tarball } = inject('packed');

// The installs take most of the time, so they run side by side.
describe.concurrent.each([
  ['git', gitUrl],
  ['tarball', tarball],
])('installed from %s', (source, spec) => {
  const app = join(scratch, source);
  const cli = join(app, 'node_modules/.bin/launchpath');
  const exportsOf = (entry: string) =>
    run(
      app,
      'node',
      '--input-type=module',
      '-e',
      `console.log(Object.keys(await import('${entry}')).join())`,
    );
  let packages: string[];
  let withoutPeers: string[];

  beforeAll(async () => {
    await install(app, spec);
    packages = Object.keys(JSON.parse(readFileSync(join(app, 'package-lock.json'), 'utf8')).packages).filter(
      (path) => existsSync(join(app, path)),
    );
    withoutPeers = [await exportsOf('launchpath'), await exportsOf('launchpath/vite')];
    linkPeers(app);
  });

  test('brings neither React, nor a build tool, nor an optional peer', () => {
    expect(packages).toContain('node_modules/msw');
    expect(packages.filter((path) => /react|vite|rolldown|typescript|playwright|eslint/.test(path))).toEqual(
      [],
    );
  });

  test('ships no test and no private key', () => {
    const folder = join(app, 'node_modules/launchpath');
    const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) =>
      statSync(join(folder, file)).isFile(),
    );
    const holdsKey = (file: string) =>
      /PRIVATE KEY-----(\\n|\s)*[\w+/]{60}|"d":\s*"[\w-]{40}/.test(readFileSync(join(folder, file), 'utf8'));
    expect(files).toEqual(expect.arrayContaining(['LICENSE', 'dist/report/report.js']));
    expect(
      files.filter((file) => /\.(test|spec)\.|testing\/|\.launchpath/.test(file) || holdsKey(file)),
    ).toEqual([]);
  });

  test('the three entries import', async () => {
    expect(withoutPeers[0]).toMatch(/ConfigError,.*createControl,createMock,.*faults,.*startServer/);
    expect(withoutPeers[1]).toContain('default,launchpath');
    expect(await exportsOf('launchpath/playwright')).toMatch(/\btest\b/);
  });

  test('the Playwright fixture starts its mock from inside node_modules', async () => {
    writeFileSync(join(app, 'fixture.spec.js'), specFor(await freePort()));
    expect(await run(app, 'node', 'node_modules/@playwright/test/cli.js', 'test')).toContain('1 passed');
  });

  test('the CLI knows its version', async () => {
    expect(await run(app, cli, '--version')).toBe(`${manifest.version}\n`);
  });

  test('serve serves the portal, and a SAML sign-in that runs a hook', async ({ onTestFinished }) => {
    const demoWorld = readFileSync(
      join(app, 'node_modules/launchpath/mock-idp/config/demo-world.yaml'),
      'utf8',
    );
    const hooks = 'hooks: [{ type: pre-authentication, file: hook.js, timeout: 10 }]';
    writeFileSync(join(app, 'launchpath.yaml'), demoWorld.replace('hooks: []', hooks));
    writeFileSync(join(app, 'hook.js'), HOOK);
    const child = spawn(cli, ['serve', '--port', '0', '--config', 'launchpath.yaml'], {
      cwd: app,
      env: userEnv,
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const closed = once(child, 'close');
    onTestFinished(async () => void (child.kill(), await closed));
    const [url] = /http\S+/.exec(String(await Promise.race([once(child.stdout, 'data'), closed])))!;

    const [, script] = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(`${url}/profile`)).text())!;
    expect((await fetch(url + script)).headers.get('content-type')).toContain('javascript');

    const browser = new Browser(fetch, url, ({ origin }) => origin === url);
    await browser.open('/sp/expenses/');
    await browser.click('Sign in with Acme');
    const page = await browser.signIn('local.user');
    expect([page.url.pathname, page.text]).toEqual(['/sp/expenses/', expect.stringContaining('local.user@')]);
    expect(await (await fetch(`${url}/_mock/trace`)).text()).toContain('The hook saw local.user');
  });

  // Both sources hold the same declarations, so each takes one way of resolving them.
  const [module, moduleResolution] = source === 'git' ? ['preserve', 'bundler'] : ['nodenext', 'nodenext'];
  test(`its types resolve under ${moduleResolution}`, () => {
    expect(typeErrors(app, USES_TYPES, { module, moduleResolution })).toBe('');
  });
});

describe.concurrent('with the lowest Vite and Playwright that package.json allows', () => {
  const app = join(scratch, 'lowest');
  const peers = Object.entries(manifest.peerDependencies).map(
    ([name, range]) => `${name}@${minVersion(range)}`,
  );

  beforeAll(async () => {
    await install(app, tarball, ...peers);
    writeFileSync(
      join(app, 'vite.config.js'),
      "import plugin from 'launchpath/vite'; export default { plugins: [plugin()] };",
    );
  });

  test.for(['dev', 'preview'])(
    'vite %s checks the Host, and prints the real issuers at the start and after a reload',
    (command, { expect }) => {
      const root = join(app, command);
      const writeWorld = (tenant: string) =>
        writeFileSync(
          join(root, 'launchpath.yaml'),
          `tenants: { ${tenant}: { base_url: 'http://sso.test' }, ${tenant}-2: {} }`,
        );
      mkdirSync(join(root, 'dist'), { recursive: true });
      for (const folder of ['.', 'dist']) writeFileSync(join(root, folder, 'index.html'), '<h1>My app</h1>');
      writeWorld('acme');
      return withVite(app, [command, root, '--config', 'vite.config.js'], async (url, printed) => {
        expect(await withHost(`${url}/_mock/tokens`, 'other.test', '{}')).toEqual([
          403,
          expect.stringContaining('allowedHosts'),
        ]);
        expect(await withHost(`${url}/oidc/2/certs`, 'sso.test')).toEqual([
          200,
          expect.stringContaining('"keys"'),
        ]);
        await expect.poll(printed, { timeout: 20_000 }).toContain(`${url}/idp/acme-2/oidc/2`);
        writeWorld('globex');
        await expect.poll(printed, { timeout: 20_000 }).toContain(`${url}/idp/globex-2/oidc/2`);
        expect((await fetch(`${url}/idp/globex-2/login`)).status).toBe(200);
      });
    },
  );

  test('the Playwright fixture signs in to the portal', async () => {
    // The checkout's browser saves the download of an older one.
    const launchOptions = {
      executablePath: findChromium() ?? chromium.executablePath(),
      args: [LOOPBACK_ONLY],
    };
    writeFileSync(join(app, 'sign-in.spec.js'), signInSpecFor(await freePort(), launchOptions));
    expect(
      await run(app, 'node', 'node_modules/@playwright/test/cli.js', 'test', '--timeout=90000'),
    ).toContain('1 passed');
  });
});

describe.concurrent('src/auth, copied from the package into a new Vite React project', () => {
  const app = join(scratch, 'my-app');
  const releasedApp = 'auth-tests/testing/released-app.tsx';
  const button = (page, name: string | RegExp) => page.getByRole('button', { name, exact: true });

  beforeAll(async () => {
    await createViteProject(app, tarball);
    cpSync(join(repository, 'src', releasedApp), join(app, 'src', releasedApp));
  });

  test("passes the template's tsc, with the manual's app and with an app written for 0.1.0", async () => {
    expect(await run(app, 'npx', '--no', '--', 'tsc', '-b')).toBe('');
  });

  test.sequential("the manual's app signs in by both flows, shows a failure, and signs out", () =>
    withDevServer(app, async (page) => {
      const signOut = button(page, /^Sign out local\.user@/);
      await page.goto('/orders?page=2');
      await button(page, 'Sign in').click();
      await button(page, /local\.user/).click();
      await signOut.waitFor();
      expect(page.url()).toMatch(/\/orders\?page=2$/);

      await page.goto('/auth?code=stray&state=stray');
      expect(await page.getByRole('alert').textContent()).toContain('matches no sign-in');
      await button(page, 'Try again').click();
      await signOut.click();
      await page.waitForURL('/sign-in?return_to=%2F');

      await page.goto('/login?flow=implicit');
      await button(page, /local\.user/).click();
      await signOut.waitFor();
    }),
  );

  test.sequential('the app written for 0.1.0 signs in, renews, gets a token and signs out', () => {
    const html = readFileSync(join(app, 'index.html'), 'utf8');
    writeFileSync(join(app, 'index.html'), html.replace('main.tsx', releasedApp));
    return withDevServer(app, async (page) => {
      await page.goto('/login');
      await button(page, /local\.user/).click();
      expect(await page.getByText('Hello').textContent()).toContain('local.user@');
      await button(page, 'Renew').click();
      await page.getByText('Renewed').waitFor();
      await button(page, 'Get a token').click();
      await page.getByText('Got a token').waitFor();
      await button(page, 'Sign out here').click();
      await button(page, 'Sign in').click();
      await button(page, 'Sign out').click();
      await page.waitForURL('/sign-in?return_to=%2F');
    });
  });
});

test('npm pack leaves dist/site/ as it is', () => {
  expect(readFileSync(join(repository, 'dist/site/index.html'), 'utf8')).toBe('A site');
});
