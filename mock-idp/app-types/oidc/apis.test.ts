import { createRemoteJWKSet, customFetch, decodeJwt, jwtVerify } from 'jose';
import * as client from 'openid-client';
import { expect, test } from 'vitest';
import { testMock } from '../../testing/test-mock.ts';
import { ISSUER, relyingParty, SERVER_APP } from './testing/relying-party.ts';

const resource = 'https://orders.test';
const ORDERS = {
  resource,
  audiences: ['orders', 'billing'],
  scopes: ['orders:read', 'orders:write'],
  claims: { dept: 'department', roles: 'roles' },
  clients: ['server-app'],
};
const scope = 'openid orders:read';
const OF_USER = {
  sub: '101',
  aud: ['orders', 'billing'],
  azp: 'server-app',
  scope,
  dept: 'Engineering',
  roles: ['Staff'],
};

async function withApi(changes = {}, app = SERVER_APP) {
  const mock = testMock(({ tenants }) => tenants.hub.apis.push({ ...ORDERS, ...changes }));
  const keys = createRemoteJWKSet(new URL(`${ISSUER}/certs`), { [customFetch]: mock.fetch });
  const verify = async ({ access_token }) =>
    (await jwtVerify(access_token, keys, { issuer: ISSUER })).payload;
  return { mock, rp: await relyingParty(mock, app), verify };
}

test("the code flow and its refreshes give the API's audiences, scopes and claims", async () => {
  const { rp, verify } = await withApi();
  const callback = await rp.authorize({ resource, scope });
  const tokens = await client.authorizationCodeGrant(rp.config, callback, rp.checks, { resource });
  expect(await verify(tokens)).toMatchObject(OF_USER);
  expect(await verify(await client.refreshTokenGrant(rp.config, tokens.refresh_token))).toMatchObject(
    OF_USER,
  );
  expect(await client.tokenIntrospection(rp.config, tokens.access_token)).toMatchObject({
    active: true,
    aud: OF_USER.aud,
  });
  expect((await client.fetchUserInfo(rp.config, tokens.access_token, '101')).sub).toBe('101');
});

test('so do the implicit flow, the password grant and the control API', async () => {
  const { mock, rp, verify } = await withApi();
  const { hash } = await rp.authorize({ resource, scope, response_type: 'id_token token' });
  const password = { resource, scope, username: 'local.user', password: 'launch-path-demo' };
  for (const tokens of [
    Object.fromEntries(new URLSearchParams(hash.slice(1))),
    await client.genericGrantRequest(rp.config, 'password', password),
    await mock.control.token('local.user', { client_id: 'server-app', resource, scope }),
  ]) {
    expect(await verify(tokens)).toMatchObject(OF_USER);
  }
});

test("a client's own token has no user claims, and by default the resource is its audience", async () => {
  const { rp, verify } = await withApi({ audiences: [], clients: [] });
  const claims = await verify(
    await client.clientCredentialsGrant(rp.config, { resource, scope: 'orders:write' }),
  );
  expect([claims.aud, claims.azp, claims.scope, claims.dept]).toEqual([
    [resource],
    'server-app',
    'orders:write',
    undefined,
  ]);
});

test('a scope that the API lacks is refused, and so is its scope without its resource', async () => {
  const { mock, rp } = await withApi();
  await expect(
    client.clientCredentialsGrant(rp.config, { resource, scope: 'orders:delete' }),
  ).rejects.toMatchObject({ error: 'invalid_scope' });
  await expect(rp.signIn({ scope })).rejects.toMatchObject({ error: 'invalid_scope' });
  expect(mock.logged.at(-1)).toContain(`send the resource "${resource}"`);
});

test('a client that the API does not list is refused', async () => {
  const { rp } = await withApi({ clients: ['portal'] });
  await expect(rp.signIn({ resource, scope })).rejects.toMatchObject({ error: 'invalid_target' });
  await expect(client.clientCredentialsGrant(rp.config, { resource })).rejects.toMatchObject({
    error: 'invalid_target',
  });
});

test('a token request cannot name an API that its grant was not made for', async () => {
  const { rp } = await withApi();
  const redeemed = client.authorizationCodeGrant(rp.config, await rp.authorize(), rp.checks, { resource });
  await expect(redeemed).rejects.toMatchObject({ error: 'invalid_target' });
});

test('a resource that names no API only sets the audience, with a warning', async () => {
  const { mock, rp } = await withApi();
  const { access_token } = await client.clientCredentialsGrant(rp.config, {
    resource: 'other',
    scope: 'any',
  });
  expect(decodeJwt(access_token)).toMatchObject({ aud: 'other', scope: 'any' });
  expect(mock.logged.at(-1)).toContain("none of the tenant's APIs");
});

test.each([
  [{ claims: { sub: 'email' } }, 'reserved claim'],
  [{ scopes: ['read write'] }, 'is not one scope'],
])('the config refuses an API with %j', async (changes, message) => {
  await expect(withApi(changes)).rejects.toThrow(message);
});
