// How each server is started, and how a browser gets its session there.
import { generateKeyPairSync } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { authorizeUrl, CLIENT_SECRET, CLIENTS, REDIRECT_URI, send } from './client.js';

/**
 * @import { Endpoints, Visitor } from './client.js'
 * @typedef {object} Contender
 * @property {string} name
 * @property {(port: number) => string[]} command Node's arguments.
 * @property {Endpoints} paths
 * @property {(origin: string, endpoints: Endpoints) => Promise<Visitor[]>} signIn
 */

/** @type {<T>(length: number, make: (index: number) => T) => T[]} */
const times = (length, make) => Array.from({ length }, (_, index) => make(index));

/**
 * The visitors are spread evenly over the users, and use every app.
 * @type {(folder: string, size?: { users: number, apps: number }) => Contender}
 */
export function launchpath(folder, { users, apps } = { users: CLIENTS, apps: 1 }) {
  const config = join(folder, `world-${users}.yaml`);
  const oidc = { client_secret: CLIENT_SECRET, redirect_uris: [REDIRECT_URI] };
  const hub = {
    users: times(users, (index) => ({ username: `user-${index}` })),
    apps: times(apps, (index) => ({ name: `App ${index}`, oidc: { client_id: `app-${index}`, ...oidc } })),
  };
  writeFileSync(config, stringify({ tenants: { hub } }, { aliasDuplicateObjects: false }));
  const issuer = '/idp/hub/oidc/2';
  const options = ['--host', '127.0.0.1', '--config', config, '--state', folder];
  const count = Math.max(CLIENTS, apps);
  return {
    name: 'Launchpath',
    command: (port) => ['dist/node/cli.js', 'serve', '--port', String(port), ...options],
    paths: { authorize: `${issuer}/auth`, token: `${issuer}/token`, jwks: `${issuer}/certs` },
    async signIn(origin) {
      const visitors = [];
      for (let index = 0; index < count; index++) {
        const user = `user-${Math.floor((index * users) / count)}`;
        const { body } = await send(`${origin}/_mock/sessions`, {}, JSON.stringify({ user }));
        const { name, value } = JSON.parse(body);
        visitors.push({ cookie: `${name}=${value}`, clientId: `app-${index % apps}` });
      }
      return visitors;
    },
  };
}

/** @type {(folder: string) => Record<'oidcProvider' | 'mockServer' | 'floor', Contender>} */
export function others(folder) {
  const keyFile = join(folder, 'peer-key.json');
  const jwk = generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({ format: 'jwk' });
  writeFileSync(keyFile, JSON.stringify({ ...jwk, alg: 'RS256', kid: 'bench' }));
  /** @type {(name: string, authorize: string, session?: (endpoints: Endpoints) => Promise<string>) => Contender} */
  const peer = (name, authorize, session = async () => 'session=none') => ({
    name,
    command: (port) => [join(import.meta.dirname, 'peers', `${name}.js`), String(port), keyFile],
    paths: { authorize, token: '/token', jwks: '/jwks' },
    signIn: (_, endpoints) =>
      Promise.all(times(CLIENTS, async () => ({ cookie: await session(endpoints), clientId: 'app-0' }))),
  });
  return {
    oidcProvider: peer('oidc-provider', '/auth', oidcProviderSession),
    mockServer: peer('oauth2-mock-server', '/authorize'),
    floor: peer('floor', '/authorize'),
  };
}

/**
 * Passes its login and consent pages, and gives the session's cookies.
 * @type {(endpoints: Endpoints) => Promise<string>}
 */
async function oidcProviderSession(endpoints) {
  /** @type {Map<string, string>} */
  const jar = new Map();
  let url = authorizeUrl(endpoints, 'app-0', 'verifier');
  for (const form of [undefined, 'prompt=login&login=user', undefined, 'prompt=consent', undefined]) {
    const cookie = [...jar.values()].join('; ');
    const { headers } = await send(
      url,
      { cookie, 'content-type': 'application/x-www-form-urlencoded' },
      form,
    );
    for (const line of headers['set-cookie'] ?? []) jar.set(line.replace(/=.*/, ''), line.replace(/;.*/, ''));
    url = new URL(headers.location ?? '', url).href;
  }
  return [...jar.values()].filter((cookie) => cookie.startsWith('_session')).join('; ');
}
