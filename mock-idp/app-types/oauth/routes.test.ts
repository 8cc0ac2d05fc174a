import * as client from 'openid-client';
import { expect, test } from 'vitest';
import { HUB, ORIGIN, testMock } from '../../testing/test-mock.ts';

test('plain OAuth gives an access token for the profile, and no ID token', async () => {
  const mock = testMock();
  const server = {
    issuer: HUB,
    authorization_endpoint: `${HUB}/oauth/authorize`,
    token_endpoint: `${HUB}/oauth/token`,
  };
  const config = new client.Configuration(server, 'wiki', undefined, client.ClientSecretBasic('wiki-secret'));
  config[client.customFetch] = (url, init) => mock.fetch(url, init as RequestInit);
  client.allowInsecureRequests(config);
  const browser = mock.browser();
  await browser.open(
    client.buildAuthorizationUrl(config, { redirect_uri: `${ORIGIN}/sp/wiki/callback`, state: 's' }),
  );
  await browser.click('local.user');
  const callback = new URL(browser.history.find((line) => line.includes('/callback?code='))!.slice(4));

  const tokens = await client.authorizationCodeGrant(config, callback, { expectedState: 's' });
  expect(tokens.id_token).toBeUndefined();
  const profile = await client.fetchProtectedResource(
    config,
    tokens.access_token,
    new URL(`${HUB}/oauth/profile`),
    'GET',
  );
  expect(await profile.json()).toMatchObject({ id: 101, email: 'local.user@acme.example' });
  expect(
    (await mock.fetch(`${HUB}/oidc/2/me`, { headers: { authorization: `Bearer ${tokens.access_token}` } }))
      .status,
  ).toBe(401);
});

test('an OIDC client is no OAuth client', async () => {
  const response = await testMock().fetch(
    `${HUB}/oauth/authorize?client_id=portal&redirect_uri=${ORIGIN}/auth`,
  );
  expect(await response.json()).toMatchObject({ error: 'invalid_client' });
});
