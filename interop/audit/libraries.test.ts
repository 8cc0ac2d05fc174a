// Audits three libraries at their defaults with the built CLI, and compares the results with the guide's.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { startServer } from 'launchpath';
import { expect, onTestFinished, test, vi } from 'vitest';
import { parse } from 'yaml';
import { read } from '../../examples/manual-pages.ts';
import { CLI, scratchFolder } from '../../mock-idp/hosts/testing/cli.ts';
import { findChromium } from '../../scripts/chromium.js';
import { freePort } from '../../scripts/free-port.js';
import { startAuthJsApp } from '../auth-js/app.js';
import { startPassportSamlApp } from '../passport-saml/app.js';
import { startSpa } from './start-spa.ts';

const LIBRARIES = [
  {
    name: 'react-oidc-context',
    packages: ['react-oidc-context', 'oidc-client-ts'],
    entry: `- { name: SPA, oidc: { client_id: react-oidc-context, redirect_uris: ['http://localhost:8080/'] } }`,
    start: startSpa,
    path: '/',
    flags: ['--browser', '--click', 'Sign in'],
  },
  {
    name: 'Auth.js',
    packages: ['@auth/express', '@auth/core', 'oauth4webapi'],
    entry: read('interop/auth-js/app.yaml'),
    start: startAuthJsApp,
    path: '/private',
    // Do not add --browser: it would load the logo that this sign-in page names on authjs.dev.
    flags: ['--click', 'Sign in with OneLogin'],
  },
  {
    name: 'passport-saml',
    packages: ['@node-saml/passport-saml', '@node-saml/node-saml'],
    entry: read('interop/passport-saml/app.yaml'),
    start: startPassportSamlApp,
    path: '/private',
    flags: [],
  },
];

/** The library gets a mock of its own, since the other tests' apps hold the ports that the shared mock knows. */
async function audit({ entry, start, path, flags }) {
  const [folder, port] = [scratchFolder(), await freePort()];
  const hub = {
    users: [{ username: 'ada', email: 'ada@example.test' }],
    apps: parse(entry.replaceAll('localhost:8080', `localhost:${port}`)),
  };
  const mock = await startServer({ port: 0, state: folder, config: { tenants: { hub } } });
  onTestFinished(mock.close);
  const app = await start({ port, tenantUrl: mock.tenants.hub });
  onTestFinished(() => void app.close());

  // Auth.js logs each refusal with its stack.
  const log = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => log.mockRestore());

  const report = join(folder, 'audit.json');
  const args = [`http://localhost:${port}${path}`, '--expect', 'Signed in as', '--url', mock.url, ...flags];
  const child = spawn(process.execPath, [CLI, 'audit', ...args, '--json', report], {
    env: { ...process.env, CHROMIUM_PATH: findChromium() },
  });
  onTestFinished(() => void child.kill());
  const [[code], ...output] = await Promise.all([
    once(child, 'close'),
    text(child.stdout),
    text(child.stderr),
  ]);
  expect([0, 1], output.join('')).toContain(code);
  return { code, ...JSON.parse(readFileSync(report, 'utf8')) };
}

/** The guide's first table under the library's heading, as a map from each row's first cell to its second. */
function publishedFor(name: string) {
  const section = read('docs/guides/audit.md')
    .split(/^#+ /m)
    .find((each) => each.startsWith(`${name}\n`));
  const [table] = /(^\|.*\n)+/m.exec(section);
  const rows = [...table.replaceAll('`', '').matchAll(/^\| (\w.*?) +\| (.+?) +\|$/gm)];
  return Object.fromEntries(rows.map(([, label, value]) => [label, value]));
}

const versionOf = (name: string) => JSON.parse(read(`node_modules/${name}/package.json`)).version;

test.each(LIBRARIES)(
  'the guide has the results of $name',
  async (library) => {
    const { code, results, findings } = await audit(library);
    const faultsWith = (wanted) =>
      results.filter(({ verdict }) => verdict === wanted).map(({ fault }) => fault);
    const list = (names) => names.join(', ') || 'None';
    expect(publishedFor(library.name)).toEqual({
      Versions: list(library.packages.map((name) => `${name} ${versionOf(name)}`)),
      fail: list(faultsWith('fail')),
      warn: list(faultsWith('warn')),
      pass: `${faultsWith('pass').length} faults`,
      'not-applicable': `${faultsWith('not-applicable').length} faults`.replace(/^0 faults/, 'None'),
      Findings: list(findings.map(({ name }) => name)),
    });
    expect(code).toBe(faultsWith('fail').length > 0 ? 1 : 0);
  },
  300_000,
);
