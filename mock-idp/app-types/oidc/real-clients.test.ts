import * as client from 'openid-client';
import { describe, expect, test } from 'vitest';
import { HUB, testMock } from '../../testing/test-mock.ts';
import {
  basic,
  INVALID_GRANT,
  ISSUER,
  PORTAL,
  post,
  relyingParty,
  SERVER_APP,
} from './testing/relying-party.ts';

test('the legacy issuer takes offline_access, and /oidc/2 does not', async () => {
  const mock = testMock();
  const scope = 'openid offline_access';
  expect(
    (await (await relyingParty(mock, PORTAL, `${HUB}/oidc`)).signIn({ scope })).refresh_token,
  ).toBeTypeOf('string');
  await expect((await relyingParty(mock)).signIn({ scope })).rejects.toMatchObject({
    error: 'invalid_scope',
  });
});

describe('WWW-Authenticate', () => {
  test('answers a wrong Basic secret at each endpoint that takes one', async () => {
    const { config } = await relyingParty(testMock(), {
      ...SERVER_APP,
      auth: client.ClientSecretBasic('wrong'),
    });
    const challenge = {
      status: 401,
      cause: [{ scheme: 'basic', parameters: { realm: ISSUER, error: 'invalid_client' } }],
    };
    await expect(client.clientCredentialsGrant(config)).rejects.toMatchObject(challenge);
    await expect(client.tokenIntrospection(config, 'token')).rejects.toMatchObject(challenge);
    await expect(client.tokenRevocation(config, 'token')).rejects.toMatchObject(challenge);
  });

  test('is not sent to a client that used no Authorization header', async () => {
    const { config } = await relyingParty(testMock(), { ...PORTAL, id: 'nobody' });
    await expect(client.refreshTokenGrant(config, 'token')).rejects.toMatchObject({
      status: 401,
      error: 'invalid_client',
    });
  });

  test.each([
    [{}, `Bearer realm="${ISSUER}"`],
    [basic('a', 'b'), `Bearer realm="${ISSUER}"`],
    [{ authorization: 'Bearer a b' }, 'Bearer error="invalid_request"'],
    [{ authorization: 'Bearer a' }, 'Bearer error="invalid_token"'],
  ])('answers userinfo with %j', async (headers, challenge) => {
    expect((await testMock().fetch(`${ISSUER}/me`, { headers })).headers.get('www-authenticate')).toContain(
      challenge,
    );
  });
});

test('refresh_reuse_seconds lets two refreshes run at once, and counts from the first use', async () => {
  const mock = testMock(({ tenants }) => (tenants.hub.apps[0].oidc.refresh_reuse_seconds = 100));
  const rp = await relyingParty(mock);
  const refresh = ({ refresh_token }) => client.refreshTokenGrant(rp.config, refresh_token);
  const first = await rp.signIn();
  const both = await Promise.all([refresh(first), refresh(first)]);
  mock.advanceClock(60);
  await refresh(first);
  mock.advanceClock(60);
  const [latest] = await Promise.all(both.map(refresh));
  await expect(refresh(first)).rejects.toMatchObject(INVALID_GRANT);
  await expect(refresh(latest)).rejects.toMatchObject(INVALID_GRANT);
});

test('the reuse of a refresh token is named first, in every retry', async () => {
  const mock = testMock();
  const { refresh_token } = await mock.control.token('local.user', { client_id: 'server-app' });
  const grant = { grant_type: 'refresh_token', refresh_token };
  const byBasic = () => post(mock, '/token', grant, basic('server-app', 'server-app-secret'));
  await byBasic();
  await byBasic();
  await post(mock, '/token', { ...grant, client_id: 'server-app', client_secret: 'server-app-secret' });
  await byBasic();
  const causes = mock.notes().flatMap(({ cause }) => cause ?? []);
  expect(causes).toEqual(Array(3).fill(expect.stringMatching(/^The refresh token was used before/)));
});

test.each([
  ['api-client', 'the id of an API credential'],
  ['wiki', 'the client id of Wiki, an oauth app'],
  ['1001', 'the app id of Portal'],
])('the client_id %s is explained', async (id, explanation) => {
  const mock = testMock();
  await post(mock, '/token', { grant_type: 'client_credentials' }, basic(id, 'secret'));
  await mock.fetch(`${ISSUER}/auth?client_id=${id}`);
  expect(mock.logged).toEqual(Array(2).fill(expect.stringContaining(explanation)));
});

test("logout refuses a client_id that is not the hint's audience", async () => {
  const rp = await relyingParty(testMock());
  const { id_token, access_token } = await rp.signIn();
  async function logOut(client_id) {
    const { status } = await rp.browser.open(
      client.buildEndSessionUrl(rp.config, { id_token_hint: id_token, client_id }),
    );
    return [status, (await client.tokenIntrospection(rp.config, access_token)).active];
  }
  expect(await logOut('server-app')).toEqual([400, true]);
  expect(await logOut('portal')).toEqual([200, false]);
});
