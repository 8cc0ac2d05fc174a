import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import { decodeJwt } from 'jose';
import { expect, onTestFinished, test } from 'vitest';
import { freePort } from '../../../scripts/free-port.js';
import { basic, SERVER_APP } from '../../app-types/oidc/testing/relying-party.ts';
import { Browser } from '../../testing/browser.ts';
import { demoConfig, TEST_STATE } from '../../testing/test-mock.ts';
import { scratchFolder, serveCli } from '../testing/cli.ts';
import { withHost } from '../testing/with-host.ts';
import { type ServerOptions, startServer } from './server.ts';

async function serve(options: ServerOptions = {}) {
  const server = await startServer({ port: 0, state: TEST_STATE, ...options });
  onTestFinished(server.close);
  return server;
}

const discover = async (issuer, headers = {}) =>
  (await fetch(`${issuer}/.well-known/openid-configuration`, { headers })).json();

test('without a public URL, the issuer is the name that was called', async () => {
  const { port } = await serve();
  for (const issuer of ['localhost', '127.0.0.1'].map((host) => `http://${host}:${port}/idp/hub/oidc/2`)) {
    expect((await discover(issuer)).issuer).toBe(issuer);
  }
});

test('the server answers every name under its domain, and no other', async () => {
  const { url } = await serve({ config: { ...demoConfig(), domain: 'onelogin.test' } });
  const metadata = `${url}/saml/metadata/1004`;
  expect(await withHost(metadata, 'app.onelogin.test')).toEqual([200, expect.stringContaining('entityID')]);
  expect(await withHost(url, 'nobody.onelogin.test')).toEqual([
    404,
    expect.stringContaining('hub.onelogin.test'),
  ]);
  expect((await withHost(metadata, 'notonelogin.test'))[0]).toBe(403);
});

test('a public URL fixes the issuer, and the back channel keeps the name that it used', async () => {
  const publicUrl = 'https://login.test/mock';
  const { url } = await serve({ publicUrl });
  const [issuer, inside] = [publicUrl, url].map((root) => `${root}/idp/hub/oidc/2`);
  const metadata = await discover(inside);
  expect(metadata).toMatchObject({
    issuer,
    authorization_endpoint: `${issuer}/auth`,
    token_endpoint: `${inside}/token`,
    jwks_uri: `${inside}/certs`,
  });
  expect((await discover(inside, { 'x-forwarded-host': 'login.test' })).token_endpoint).toBe(
    `${issuer}/token`,
  );

  // A proxy that keeps the path and rewrites the host.
  const proxy = async (request: Request) =>
    fetch(request.url.replace('https://login.test', url), {
      method: request.method,
      headers: request.headers,
      redirect: 'manual',
      body: (await request.text()) || undefined,
    });
  const browser = new Browser(proxy, publicUrl, ({ host }) => host === 'login.test');
  await browser.open(
    `${issuer}/auth?client_id=server-app&response_type=code&scope=openid&redirect_uri=${SERVER_APP.redirectUri}`,
  );
  await browser.click('spoke.user');
  const code = (await browser.click('spoke.user')).url.searchParams.get('code')!;
  const body = new URLSearchParams({
    grant_type: 'authorization_code',
    code,
    redirect_uri: SERVER_APP.redirectUri,
  });
  const response = await fetch(metadata.token_endpoint, {
    method: 'POST',
    body,
    headers: basic('server-app', 'server-app-secret'),
  });
  expect(decodeJwt((await response.json()).id_token)).toMatchObject({ iss: issuer, sub: '103' });
});

test('a tenant sits at the root of a port of its own, and its spokes follow it there', async () => {
  const base_url = `http://localhost:${await freePort()}`;
  const { url } = await serve({ config: demoConfig(({ tenants }) => (tenants.hub.base_url = base_url)) });
  expect((await discover(`${base_url}/oidc/2`)).issuer).toBe(`${base_url}/oidc/2`);
  const browser = new Browser(fetch, url, () => true);
  await browser.open('/idp/spoke/start/2001?RelayState=APPID%3D1004');
  expect((await browser.click('spoke.user')).url.href).toBe(`${url}/sp/expenses/`);
  expect(browser.history).toContain(`POST ${base_url}/access/idp`);
});

test.each(['/idp/hub/oidc/2/oidc/2', '/idp/hub', '/oidc/2', '/idp/oidc/2', ''])(
  'the wrong issuer %j gets a 404 that names the right one',
  async (path) => {
    const { url } = await serve();
    const response = await fetch(`${url}${path}/.well-known/openid-configuration`);
    expect([response.status, (await response.json()).fix]).toEqual([
      404,
      expect.stringContaining(`"${url}/idp/hub/oidc/2"`),
    ]);
  },
);

test('--https prints how to trust a certificate that then verifies, and keeps it', async () => {
  const args = ['--https', '--state', scratchFolder()];
  const { url, output } = await serveCli(args);
  const file = /NODE_EXTRA_CA_CERTS="(.+)"/.exec(output())![1];
  const script = `fetch('${url}/idp/hub/oidc/2/.well-known/openid-configuration').then((r) => r.json()).then((m) => console.log(m.issuer))`;
  const ask = (env) => promisify(execFile)(process.execPath, ['-e', script], { env });
  expect((await ask({ NODE_EXTRA_CA_CERTS: file })).stdout.trim()).toBe(`${url}/idp/hub/oidc/2`);
  await expect(ask({})).rejects.toThrow(/self.signed/i);
  const certificate = readFileSync(file, 'utf8');
  await serveCli(args);
  expect(readFileSync(file, 'utf8')).toBe(certificate);
});

test('a refusal explains itself in the terminal', async () => {
  const { url, output } = await serveCli();
  await fetch(`${url}/idp/hub/oidc/2/auth?client_id=server-app&redirect_uri=http://localhost:8080/cb`);
  await expect
    .poll(output)
    .toContain(
      'Received "http://localhost:8080/cb". Registered for Server app: "http://localhost:8080/callback"',
    );
});
