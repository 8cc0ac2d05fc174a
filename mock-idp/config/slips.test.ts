import { expect, test } from 'vitest';
import { readConfig } from './read.ts';

const read = (tenant: string) => readConfig(`tenants: { hub: { ${tenant} } }`, 'world.yaml').tenants.hub;
const client = (keys: string) => `apps: [{ name: App, oidc: { client_id: app, ${keys} } }]`;
const idp = (keys: string) => `trusted_idps: [{ name: Far, issuer: 'https://idp.test', ${keys} }]`;

test.each([
  [client(`redirect_uris: 'localhost:8080/callback'`), ['is not a URL: write it whole']],
  [client(`redirect_uris: 'http://app.test/a, http://app.test/b'`), ['is not one URL']],
  [client(`redirect_uris: '/a,/b'`), ['is not one URL']],
  [idp(`client_id: hub, email_domains: 'a.example, b.example'`), ['is not one domain']],
  ['roles: [[Staff]]', ['is not a role: write its name']],
  ['roles: [{ id: one, nmae: Staff }]', ['roles[0].id: is "one"', 'did you mean "name"']],
  ['roles: [Staff, Staff]', ['is a duplicate']],
  ['hooks: [{ function: AAAA, context_version: 2.x }]', ['or a range that holds one']],
  [
    'hooks: [{ function: AAAA, conditions: [{ source: roles, operator: ~, value: 1 }] }]',
    ['with the quotes'],
  ],
  ['users: [{ status: lokced }]', ['"lokced"', 'needs a username or an email']],
  ['apps: [{ name: App, visible: maybe }]', ['"maybe"', 'needs exactly one of']],
  [
    client('token_endpoint_auth_method: client_secret_post, id_token_ttl: 1h'),
    ['"1h"', 'needs a client_secret'],
  ],
  [idp('default: maybe'), ['"maybe"', 'client_id: is needed']],
])('%s is refused with each of its causes', (tenant, causes) => {
  for (const cause of causes) expect(() => read(tenant)).toThrow(cause);
});

test.each(['com.example.app:/callback', 'http://app.test/cb?next=/a,/b', 'urn:ietf:wg:oauth:2.0:oob'])(
  '%s is one URL',
  (url) => expect(read(client(`redirect_uris: '${url}'`)).apps[0].oidc.redirect_uris).toEqual([url]),
);

test("a tenant's role may be just its name", () => {
  const { roles, users } = read(
    'roles: [Staff, { id: 1, name: Finance }], users: [{ username: a, roles: staff }]',
  );
  expect(roles).toEqual([
    { id: 2, name: 'Staff' },
    { id: 1, name: 'Finance' },
  ]);
  expect(users[0].roles).toEqual(['Staff']);
});

test('a role is found though its accent was saved as a separate character', () => {
  expect(read('roles: [Caf\u00e9], users: [{ username: a, roles: [Cafe\u0301] }]').users[0].roles).toEqual([
    'Caf\u00e9',
  ]);
});
