// How each server is started, and how a browser gets its session there. Every server starts with no key.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { signInByPages } from './browser.js';
import { CLIENT_SECRET, CLIENTS, PASSWORD, REDIRECT_URI, send } from './client.js';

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

/** @type {(users: number, apps: number) => object} */
function tenant(users, apps) {
  const oidc = { client_secret: CLIENT_SECRET, redirect_uris: [REDIRECT_URI] };
  return {
    users: times(users, (index) => ({
      username: `user-${index}`,
      email: `user-${index}@bench.test`,
      password: PASSWORD,
    })),
    apps: times(apps, (index) => ({ name: `App ${index}`, oidc: { client_id: `app-${index}`, ...oidc } })),
  };
}

/** @type {(folder: string, name: string, tenants: object) => Omit<Contender, 'signIn'>} */
function serving(folder, name, tenants) {
  const config = join(mkdtempSync(join(folder, 'config-')), 'launchpath.yaml');
  writeFileSync(config, stringify({ tenants }, { aliasDuplicateObjects: false }));
  const serve = ['dist/node/cli.js', 'serve', '--host', '127.0.0.1', '--config', config];
  const issuer = '/idp/hub/oidc/2';
  return {
    name,
    command: (port) => [...serve, '--port', String(port), '--state', mkdtempSync(join(folder, 'state-'))],
    paths: { authorize: `${issuer}/auth`, token: `${issuer}/token`, jwks: `${issuer}/certs` },
  };
}

/**
 * The visitors are spread evenly over the users, and use every app.
 * @type {(folder: string, size?: { users: number, apps: number }) => Contender}
 */
export function launchpath(folder, { users, apps } = { users: CLIENTS, apps: 1 }) {
  const count = Math.max(CLIENTS, apps);
  return {
    ...serving(folder, 'Launchpath', { hub: tenant(users, apps) }),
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

/**
 * The hub sends everyone to sign in at the spoke, by SAML.
 * @type {(folder: string) => Omit<Contender, 'signIn'>}
 */
export function hubAndSpoke(folder) {
  const spoke = { id: 'spoke', name: 'Spoke', protocol: 'saml', tenant: 'spoke', app_id: 1, default: true };
  const hubApp = { id: 1, name: 'Hub', saml: { entity_id: '/idp/hub', acs_url: '/idp/hub/access/idp' } };
  return serving(folder, 'Launchpath, hub and spoke', {
    hub: { ...tenant(CLIENTS, 1), trusted_idps: [spoke] },
    spoke: { ...tenant(CLIENTS, 0), apps: [hubApp] },
  });
}

/** @type {(name: string, authorize: string) => Contender} */
const peer = (name, authorize) => ({
  name,
  command: (port) => [join(import.meta.dirname, 'peers', `${name}.js`), String(port)],
  paths: { authorize, token: '/token', jwks: '/jwks' },
  signIn: (_, endpoints) =>
    Promise.all(
      times(CLIENTS, async () => {
        const { cookies } = await signInByPages(endpoints);
        return {
          cookie: cookies.filter((each) => each.startsWith('_session')).join('; '),
          clientId: 'app-0',
        };
      }),
    ),
});

export const peers = [peer('oidc-provider', '/auth'), peer('oauth2-mock-server', '/authorize')];
export const floor = peer('floor', '/authorize');
