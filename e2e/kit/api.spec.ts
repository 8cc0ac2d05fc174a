// What the fixture offers with no browser.
import { createRemoteJWKSet, jwtVerify } from 'jose';
import { expect, test } from '../support/test.ts';

const ADA = { username: 'ada', email: 'ada@acme.example', roles: ['Staff'] };

test("token is good for a server that knows nothing of the test's sandbox", async ({ launchpath }) => {
  await launchpath.addUser(ADA);
  const { id_token, access_token } = await launchpath.token('ada');
  const [{ issuer }] = await launchpath.tenants();
  const keys = createRemoteJWKSet(new URL(`${issuer}/certs`));
  const { payload } = await jwtVerify(id_token, keys, { issuer, audience: 'portal' });
  const userinfo = await fetch(`${issuer}/me`, { headers: { authorization: `Bearer ${access_token}` } });
  expect(await userinfo.json()).toMatchObject({ sub: payload.sub, email: ADA.email });
});

test("apiToken opens the REST API on the test's users", async ({ launchpath }) => {
  await launchpath.addUser(ADA);
  const headers = { authorization: `Bearer ${await launchpath.apiToken()}` };
  const response = await fetch(`${launchpath.url}/idp/hub/api/2/users?username=ada`, { headers });
  expect(await response.json()).toMatchObject([{ email: ADA.email }]);
});

test('request and headers reach the sandbox, and a bare client does not', async ({ request, launchpath }) => {
  await launchpath.addUser(ADA);
  const url = `${launchpath.url}/_mock/users`;
  expect(await (await request.get('/_mock/users')).text()).toContain(ADA.email);
  expect(await (await fetch(url, { headers: launchpath.headers })).text()).toContain(ADA.email);
  expect(await (await fetch(url)).text()).not.toContain(ADA.email);
});

test.describe("with the user's own request options", () => {
  const cookie = { name: 'theme', value: 'dark', domain: 'localhost', path: '/', expires: -1 };
  const cookies = [{ ...cookie, httpOnly: false, secure: false, sameSite: 'Lax' as const }];
  test.use({ storageState: { cookies, origins: [] }, extraHTTPHeaders: { origin: 'http://other.test' } });

  test('request keeps them', async ({ request }) => {
    expect((await request.storageState()).cookies).toContainEqual(cookies[0]);
    expect(await (await request.get('/_mock/users')).text()).toContain('other.test');
  });
});

test('signIn names what is wrong', async ({ launchpath }) => {
  await expect(launchpath.signIn('nobody')).rejects.toThrow('Acme has no user "nobody"');
  await expect(launchpath.signIn('local.user', { tenant: 'moon' })).rejects.toThrow('no tenant "moon"');
  await expect(launchpath.signIn('locked.user')).rejects.toThrow(/locked/i);
});

test('a test may delete its own sandbox', async ({ launchpath }) => {
  await launchpath.dispose();
  await expect(launchpath.users()).rejects.toThrow('Unknown sandbox');
});
