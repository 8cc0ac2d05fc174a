import { createHash } from 'node:crypto';
import { createLocalJWKSet, jwtVerify } from 'jose';
import { fetchUserInfo } from 'openid-client';
import { describe, expect, test } from 'vitest';
import { HUB, ORIGIN, testMock } from '../../testing/test-mock.ts';
import { ISSUER, relyingParty, SERVER_APP } from './testing/relying-party.ts';

test('code + PKCE gives a signed ID token with the profile', async () => {
  const tokens = await (await relyingParty(testMock())).signIn();
  expect(tokens.claims()).toMatchObject({
    iss: ISSUER,
    aud: 'portal',
    sub: '101',
    preferred_username: 'local.user',
    company: 'Acme',
    department: 'Engineering',
    title: 'Developer',
  });
  expect(tokens.claims()!.exp - tokens.claims()!.iat).toBe(7200);
  expect(tokens.expires_in).toBe(3600);
});

test('the implicit flow gives both tokens in the fragment, tied by at_hash', async () => {
  const mock = testMock();
  const callback = await (await relyingParty(mock)).authorize({ response_type: 'id_token token' });
  const fields = Object.fromEntries(new URLSearchParams(callback.hash.slice(1)));
  const keys = createLocalJWKSet(await (await mock.fetch(`${ISSUER}/certs`)).json());
  const { payload } = await jwtVerify(fields.id_token, keys, { issuer: ISSUER, audience: 'portal' });
  const hash = createHash('sha256')
    .update(fields.access_token)
    .digest()
    .subarray(0, 16)
    .toString('base64url');
  expect(payload).toMatchObject({ nonce: 'n-1', at_hash: hash });
  expect(fields).toMatchObject({ state: 'the state', token_type: 'Bearer', expires_in: '3600' });
  expect(callback.search).toBe('');
});

test('a live session is answered with no page', async () => {
  const rp = await relyingParty(testMock());
  await rp.signIn();
  expect((await rp.browser.open(rp.url())).url.searchParams.has('code')).toBe(true);
});

test("one browser's session is never another's", async () => {
  const mock = testMock();
  const rp = await relyingParty(mock);
  await rp.signIn();
  expect((await mock.browser().open(rp.url())).text).toContain('Sign in to Acme');
});

describe('an error that is sent to the app', () => {
  test.each([
    [{ response_type: 'token' }, 'unsupported_response_type', 'response_type not supported'],
    [{ scope: undefined }, 'invalid_request', 'missing required parameter(s) scope'],
    [{ prompt: 'consent' }, 'invalid_request', 'invalid prompt value(s) provided'],
    [{ max_age: '-1' }, 'invalid_request', 'invalid max_age parameter value'],
    [{ claims: '[' }, 'invalid_request', 'could not parse the claims parameter JSON'],
    [
      { response_type: 'id_token', response_mode: 'query' },
      'invalid_request',
      'response_mode not allowed for this response_type',
    ],
    [{ scope: 'profile' }, 'invalid_request', 'openid is required scope'],
    [{ scope: 'openid offline_access' }, 'invalid_scope', 'some of requested scopes are not whitelisted'],
    [{ code_challenge: undefined }, 'invalid_request', 'missing required parameter(s) code_challenge'],
    [{ code_challenge_method: 'plain' }, 'invalid_request', 'not supported value of code_challenge_method'],
    [
      { response_type: 'id_token token', nonce: undefined },
      'invalid_request',
      'missing required parameter(s) nonce',
    ],
  ])('%o', async (changes, error, error_description) => {
    const { search, hash } = await (await relyingParty(testMock())).authorize(changes);
    const fields = Object.fromEntries(new URLSearchParams((search || hash).slice(1)));
    expect(fields).toEqual({ error, error_description, state: 'the state' });
  });

  test('a user without the app', async () => {
    const rp = await relyingParty(testMock(({ tenants }) => (tenants.hub.users[0].roles = [])));
    expect(Object.fromEntries((await rp.authorize()).searchParams)).toMatchObject({
      error: 'access_denied',
      error_description: 'End-user does not have access to this application',
    });
  });
});

describe('an error that is never redirected', () => {
  const mismatch = "redirect_uri did not match any client's registered redirect_uris";
  test.each([
    [{ client_id: 'nobody' }, 'invalid_client', 'client is invalid'],
    [{ redirect_uri: undefined }, 'invalid_request', 'missing required parameter(s). (redirect_uri)'],
    [{ redirect_uri: `${ORIGIN}/auth/` }, 'redirect_uri_mismatch', mismatch],
    [{ redirect_uri: `${ORIGIN}/auth?next=1` }, 'redirect_uri_mismatch', mismatch],
  ])('%o', async (changes, error, error_description) => {
    const mock = testMock();
    const response = await mock.fetch((await relyingParty(mock)).url(changes));
    expect(response.status).toBe(400);
    expect(await response.json()).toEqual({ error, error_description, state: 'the state' });
  });

  test('the page and the terminal show the URI received beside those registered', async () => {
    const mock = testMock();
    const rp = await relyingParty(mock);
    const visit = await rp.browser.open(rp.url({ redirect_uri: 'http://localhost:9/<b>' }));
    const cause = `Received "http://localhost:9/<b>". Registered for Portal: "${ORIGIN}/auth".`;
    expect(visit.text).toContain(cause);
    expect(visit.html).not.toContain('<b>');
    expect(mock.logged).toEqual([expect.stringContaining(cause)]);
  });
});

test('a waiting request is answered once, and not before the sign-in', async () => {
  const mock = testMock();
  const rp = await relyingParty(mock);
  await rp.authorize();
  const resume = rp.browser.history.find((line) => line.startsWith(`GET ${HUB}/oidc/2/auth/`))!;
  expect((await rp.browser.open(resume.slice(4))).text).toContain('This sign-in is over');
});

test('form_post carries the answer, and an error, in a form', async () => {
  const rp = await relyingParty(testMock(), SERVER_APP);
  await rp.authorize({ response_mode: 'form_post' });
  const { url, posted } = rp.browser.page;
  expect(url.href).toBe(SERVER_APP.redirectUri);
  expect(
    (
      await rp.redeem(new Request(url, { method: 'POST', body: new URLSearchParams(posted) }) as never)
    ).claims()!.sub,
  ).toBe('101');
  expect((await rp.browser.open(rp.url({ response_mode: 'form_post', scope: 'x' }))).posted).toMatchObject({
    error: 'invalid_scope',
  });
});

test("prompt=none is refused with another user's hint, or a sign-in older than max_age", async () => {
  const mock = testMock(({ tenants }) =>
    tenants.hub.users.push({ username: 'other', password: 'launch-path-demo', roles: ['Staff'] } as never),
  );
  const { id_token } = await (await relyingParty(mock)).signIn({}, 'other');
  const rp = await relyingParty(mock);
  await rp.signIn();
  mock.advanceClock(10);
  for (const changes of [{ id_token_hint: id_token }, { max_age: '5' }]) {
    expect((await rp.authorize({ prompt: 'none', ...changes })).searchParams.get('error')).toBe(
      'login_required',
    );
  }
});

test('groups need both the scope and the mapping; params hold the rest', async () => {
  const params = { groups: 'roles', team: 'department' };
  const rp = await relyingParty(testMock(({ tenants }) => (tenants.hub.apps[0].oidc!.params = params)));
  expect((await rp.signIn({ scope: 'openid groups params' })).claims()).toMatchObject({
    groups: ['Staff'],
    params: { team: 'Engineering' },
  });
  expect((await rp.signIn()).claims()).not.toHaveProperty('groups');
  const unmapped = await relyingParty(testMock(({ tenants }) => (tenants.hub.apps[0].oidc!.params = {})));
  expect((await unmapped.signIn({ scope: 'openid groups' })).claims()).not.toHaveProperty('groups');
});

test('the legacy issuer gives opaque access tokens and ISO dates', async () => {
  const rp = await relyingParty(testMock(), SERVER_APP, `${HUB}/oidc`);
  const tokens = await rp.signIn();
  expect(tokens.claims()).toMatchObject({ iss: `${HUB}/oidc`, updated_at: '2025-01-01T00:00:00.000Z' });
  expect(tokens.access_token).toMatch(/^[\w-]+$/);
  expect((await fetchUserInfo(rp.config, tokens.access_token, '101')).title).toBe('Developer');
});
