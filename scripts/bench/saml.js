// Signed SAML responses a second. Every server signs the response once, with the same key and SHA-256.
import { deepStrictEqual } from 'node:assert';
import { generateKeyPairSync } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SAML } from '@node-saml/node-saml';
import { stringify } from 'yaml';
import { CLIENTS, send } from './client.js';
import { interleave, printRatio, printTitle } from './measure.js';
import { ACS_URL, attributesOf, AUDIENCE, userAt } from './peers/saml-site.js';
import { start } from './servers.js';

/** @typedef {{ url: string, cookies: string[] }} Site */

const RESPONSES_A_TURN = 500;
const PEERS = ['samlify', 'samlp'];
const HUB = '/idp/hub';
const users = Array.from({ length: CLIENTS }, (_, index) => userAt(index));

/** @type {(folder: string) => Promise<void>} */
export async function compareSaml(folder) {
  printTitle('Signed SAML responses a second');
  const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
  const key = String(privateKey.export({ type: 'pkcs8', format: 'pem' }));
  const own = await startLaunchpath(folder, key);
  const metadata = (await send(`${own.origin}${HUB}/saml/metadata/1`)).body;
  const certificate = /X509Certificate>([^<]+)/.exec(metadata)?.[1] ?? '';
  const keyFile = join(folder, 'saml-key.json');
  const cert = `-----BEGIN CERTIFICATE-----\n${certificate}\n-----END CERTIFICATE-----\n`;
  writeFileSync(keyFile, JSON.stringify({ key, cert }));
  const servers = [own, ...(await Promise.all(PEERS.map((name) => startPeer(name, keyFile))))];

  for (const server of servers) await verify(server, certificate);
  const [rate = NaN, ...rest] = await interleave(servers, 7, runLaunches);
  await Promise.all(servers.map((server) => server.stop()));
  printRatio('Launchpath to the faster peer', rate / Math.max(...rest), 'least', 2);
}

/** @type {(name: string, command: (port: number) => string[]) => ReturnType<typeof start>} */
const startServer = (name, command) =>
  start({ name, command, paths: { authorize: '', token: '', jwks: '' } });

/** @param {string} folder @param {string} key */
async function startLaunchpath(folder, key) {
  const config = join(folder, 'saml-world.yaml');
  const apps = [{ id: 1, name: 'App', saml: { entity_id: AUDIENCE, acs_url: ACS_URL } }];
  writeFileSync(config, stringify({ tenants: { hub: { signing_key: key, roles: ['Staff'], users, apps } } }));
  const options = ['--host', '127.0.0.1', '--config', config, '--state', folder];
  const server = await startServer('Launchpath', (port) => [
    'dist/node/cli.js',
    'serve',
    '--port',
    String(port),
    ...options,
  ]);
  const cookies = [];
  for (const { username } of users) {
    const { body } = await send(`${server.origin}/_mock/sessions`, {}, JSON.stringify({ user: username }));
    const { name, value } = JSON.parse(body);
    cookies.push(`${name}=${value}`);
  }
  return { ...server, url: `${server.origin}${HUB}/start/1`, cookies };
}

/** @param {string} name @param {string} keyFile */
async function startPeer(name, keyFile) {
  const script = join(import.meta.dirname, 'peers', `${name}.js`);
  const server = await startServer(name, (port) => [script, String(port), keyFile]);
  return { ...server, url: `${server.origin}/start`, cookies: users.map((_, index) => `session=${index}`) };
}

/** @type {(url: string, cookie: string) => Promise<string>} */
async function launch(url, cookie) {
  const { status, body } = await send(url, { cookie });
  const response = /name="SAMLResponse" value="([^"]+)"/.exec(body)?.[1];
  if (!response) throw new Error(`${url} gave no SAMLResponse, but ${status} ${body}`);
  return response;
}

/**
 * node-saml has to accept each user's response, and to read the same attributes from every server.
 * @type {(site: Site, idpCert: string) => Promise<void>}
 */
async function verify({ url, cookies }, idpCert) {
  const sp = new SAML({ issuer: AUDIENCE, callbackUrl: ACS_URL, idpCert, wantAssertionsSigned: false });
  for (const [index, user] of users.entries()) {
    const SAMLResponse = await launch(url, cookies[index] ?? '');
    const { profile } = await sp.validatePostResponseAsync({ SAMLResponse });
    const methods = atob(SAMLResponse).match(/(?<=(Signature|Digest)Method Algorithm="[^"#]*#)[^"]*/g);
    deepStrictEqual(
      [profile?.nameID, profile?.attributes, methods],
      [user.email, attributesOf(user), ['rsa-sha256', 'sha256']],
    );
  }
}

/** @type {(site: Site) => Promise<number>} */
async function runLaunches({ url, cookies }) {
  const started = performance.now();
  let left = RESPONSES_A_TURN;
  await Promise.all(
    cookies.map(async (cookie) => {
      while (left-- > 0) await launch(url, cookie);
    }),
  );
  return RESPONSES_A_TURN / ((performance.now() - started) / 1000);
}
