// Each OIDC fault, as openid-client meets it.
import { createHash, createPublicKey } from 'node:crypto';
import { decodeJwt, EmbeddedJWK, jwtVerify } from 'jose';
import * as client from 'openid-client';
import { afterEach, expect, test, vi } from 'vitest';
import { INVALID_GRANT, ISSUER, post, relyingParty } from '../../app-types/oidc/testing/relying-party.ts';
import { testMock } from '../../testing/test-mock.ts';
import { casesOf, controlOf, namesOf, spent, stillArmed } from './testing/arming.ts';

afterEach(() => void vi.useRealTimers());

const fragmentOf = (url: URL) => Object.fromEntries(new URLSearchParams(url.hash.slice(1)));

async function setUp(flow = 'code') {
  const mock = testMock();
  const party = await relyingParty(mock);
  const implicit = () => party.authorize({ response_type: 'id_token token' });
  if (flow === 'implicit') client.useIdTokenResponseType(party.config);
  async function signInImplicitly() {
    const callback = await implicit();
    await client.implicitAuthentication(party.config, callback, party.checks.expectedNonce, party.checks);
    return fragmentOf(callback);
  }
  const signIn = flow === 'code' ? party.signIn : signInImplicitly;
  const steps = {
    'sign-in': signIn,
    userinfo: async () => client.fetchUserInfo(party.config, (await signIn()).access_token, '101'),
    refresh: async () => client.refreshTokenGrant(party.config, (await signIn()).refresh_token),
  };
  return { mock, party, steps, control: controlOf(mock) };
}

/** openid-client wraps the reason, and keeps an OAuth error or a response beside it. */
const reasonOf = (error) =>
  [error.cause?.message, error.error, error.status ?? error.cause?.status].join(' ');

const refused = (reason: RegExp) => async (run) =>
  expect(await run().then(() => 'accepted', reasonOf)).toMatch(reason);

/** openid-client has no `id_token token` flow, and so never checks at_hash. */
const atHash = (expected) => async (run) => {
  const { id_token, access_token } = await run();
  const right = createHash('sha256').update(access_token).digest().subarray(0, 16).toString('base64url');
  expect(decodeJwt(id_token).at_hash).toEqual(expected);
  expect(decodeJwt(id_token).at_hash).not.toBe(right);
};

const PROOFS = {
  'id-token-wrong-issuer': refused(/unexpected JWT "iss"/),
  'id-token-wrong-audience': refused(/unexpected JWT "aud"/),
  'id-token-wrong-nonce': refused(/unexpected ID Token "nonce"/),
  'id-token-missing-nonce': refused(/"nonce".* missing/),
  'id-token-bad-signature': refused(/signature verification failed/),
  'id-token-alg-none': refused(/unexpected JWT "alg"/),
  'id-token-unknown-kid': refused(/no applicable keys/),
  'id-token-hs256-public-key': refused(/unexpected JWT "alg"/),
  'id-token-embedded-key': refused(/no applicable keys/),
  'missing-state': refused(/"state" missing/),
  'wrong-response-issuer': refused(/unexpected "iss"/),
  'id-token-expired': refused(/"exp".* past current timestamp/),
  'id-token-missing-exp': refused(/"exp".* missing/),
  'id-token-missing-sub': refused(/"sub".* missing/),
  'id-token-missing-iat': refused(/"iat".* missing/),
  'id-token-wrong-at-hash': atHash(expect.stringMatching(/^[\w-]{22}$/)),
  'id-token-missing-at-hash': atHash(undefined),
  'wrong-state': refused(/unexpected "state"/),
  'access-denied': refused(/access_denied/),
  'token-endpoint-error': refused(/500/),
  'token-endpoint-rate-limited': refused(/too_many_requests 429/),
  'userinfo-wrong-sub': refused(/unexpected .*"sub"/),
  'userinfo-endpoint-error': refused(/500/),
  'refresh-token-revoked': refused(/invalid_grant 400/),

  // openid-client leaves this comparison to the app.
  'refresh-wrong-sub': async (run) => expect((await run()).claims().sub).toBe('101-other'),

  async 'key-rotation'(run, { mock }) {
    // openid-client fetches the JWKS again only if its copy is a minute old.
    vi.setSystemTime(Date.now() + 61_000);
    const fetches = () =>
      mock.runtime.sandboxes.get('default').trace.steps.filter(({ url }) => url.endsWith('/certs')).length;
    expect(fetches()).toBe(1);
    await run();
    expect(fetches()).toBe(2);
  },

  async 'token-endpoint-slow'(_, { mock, party }) {
    const callback = await party.authorize();
    const timers = vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const tokens = party.redeem(callback);
    while (timers.getTimerCount() === 0) await new Promise(setImmediate);
    await timers.advanceTimersByTimeAsync(2999);
    expect(timers.getTimerCount()).toBe(1);
    expect(spent(mock), 'a step is recorded once it is answered').toEqual([]);
    timers.advanceTimersByTime(1);
    expect((await tokens).claims().sub).toBe('101');
  },
};

test('every OIDC fault has a proof', () => {
  expect(Object.keys(PROOFS).sort()).toEqual(namesOf('oidc'));
});

test.each(casesOf('oidc'))('$name, in the $flow flow, is real and passes', async ({ name, flow, step }) => {
  const world = await setUp(flow);
  const run = world.steps[step];
  await run();
  await world.control.armFault(name);
  await PROOFS[name](run, world);
  await run();
  expect(spent(world.mock)).toEqual([name]);
});

test('openid-client fails a key rotation within a minute of fetching the JWKS, as the docs warn', async () => {
  const { party, control } = await setUp();
  vi.setSystemTime(Date.now());
  await party.signIn();
  await control.armFault('key-rotation');
  await refused(/no applicable keys/)(party.signIn);
});

test('openid-client ignores at_hash in the code flow, as the docs warn', async () => {
  const { party, control } = await setUp();
  await control.armFault('id-token-wrong-at-hash');
  await PROOFS['id-token-wrong-at-hash'](party.signIn);
});

test('a rate limit says when to come back, to a script too, and leaves the code good', async () => {
  const { party, control } = await setUp();
  const callback = await party.authorize();
  await control.armFault('token-endpoint-rate-limited');
  const { response } = await party.redeem(callback).catch((error) => error);
  expect(response.headers.get('retry-after')).toBe('1');
  expect(response.headers.get('access-control-expose-headers')).toContain('Retry-After');
  expect((await party.redeem(callback)).claims().sub).toBe('101');
});

test('a slow answer stops waiting when its caller hangs up', async () => {
  const { mock, control } = await setUp();
  await control.armFault('token-endpoint-slow', { delay_ms: 120_000 });
  const caller = new AbortController();
  const body = new URLSearchParams({ grant_type: 'authorization_code', client_id: 'portal', code: 'x' });
  const request = new Request('http://localhost:3000/idp/hub/oidc/2/token', {
    method: 'POST',
    body,
    signal: caller.signal,
  });
  const answer = mock.fetch(request);
  await expect.poll(() => stillArmed(mock)).toEqual([]);
  caller.abort();
  expect((await answer).status).toBe(400);
});

test('a revoked refresh token takes its grant with it', async () => {
  const { mock, party, control } = await setUp();
  const { refresh_token, access_token } = await party.signIn();
  await control.armFault('refresh-token-revoked');
  const fields = { grant_type: 'refresh_token', client_id: 'portal', refresh_token };
  expect(await post(mock, '/token', fields)).toEqual(INVALID_GRANT);
  expect((await post(mock, '/me', { access_token })).status).toBe(401);
});

test.each([
  ['id-token-wrong-nonce', { nonce: undefined }],
  ['id-token-missing-nonce', { nonce: undefined }],
  ['wrong-state', { state: undefined }],
  ['missing-state', { state: undefined }],
])('%s waits for a request that has the parameter', async (name, changes) => {
  const { mock, party, control } = await setUp();
  await control.armFault(name);
  const checks = 'nonce' in changes ? { expectedNonce: undefined } : { expectedState: undefined };
  await party.redeem(await party.authorize(changes), checks);
  expect(await stillArmed(mock)).toEqual([
    { name, times: 1, unmet_reason: `The app's request had no ${Object.keys(changes)[0]}.` },
  ]);
});

test('an ID token fault that is armed after the sign-in meets the refresh', async () => {
  const { party, control } = await setUp();
  const { refresh_token } = await party.signIn();
  await control.armFault('id-token-bad-signature');
  await refused(/signature verification failed/)(() => client.refreshTokenGrant(party.config, refresh_token));
});

test.each([
  ['id-token-hs256-public-key', (pem) => Buffer.from(pem)],
  ['id-token-embedded-key', () => EmbeddedJWK],
])('%s fools a verifier that lets the header choose', async (name, keyFrom) => {
  const { mock, party, control } = await setUp();
  const { keys } = await (await mock.fetch(`${ISSUER}/certs`)).json();
  const pem = createPublicKey({ key: keys[0], format: 'jwk' }).export({ type: 'spki', format: 'pem' });
  await control.armFault(name);
  const { id_token } = fragmentOf(await party.authorize({ response_type: 'id_token' }));
  const { payload } = await jwtVerify(id_token, keyFrom(pem), { issuer: ISSUER, audience: 'portal' });
  expect(payload.sub).toBe('101');
});
