// Includes the OpenID Foundation's relying party cases for the Basic and Implicit profiles.
import { SignJWT, UnsecuredJWT } from 'jose';
import { beforeEach, describe, expect, test } from 'vitest';
import { selectClaims } from '../../auth/state/selectors.ts';
import { fakeBrowser } from '../testing/fake-browser.ts';
import { fakeProvider, issuer, key, makeKey, networkDown, otherKey } from '../testing/fake-provider.ts';

const pssKey = await makeKey('one', 'PS256');
const now = () => Math.floor(Date.now() / 1000);
const signedWith = (changes) => (claims) => key.sign({ ...claims, ...changes });

let provider, tab;
beforeEach(() => {
  provider = fakeProvider();
  tab = fakeBrowser(provider).newTab();
});

function serveKeys(...keys) {
  provider.endpoints['/certs'] = () => Response.json({ keys });
}

function expectRefused(code, cause) {
  expect(tab.state().signIn.failure).toEqual({ code, message: expect.stringMatching(cause) });
  expect(tab.state().user.status).toBe('signed-out');
  expect(tab.storage.getItem('test:session')).toBeNull();
}

describe.each(['pkce', 'implicit'])('%s', (flow) => {
  test('signs in with an RS256 token, after sending a nonce and the scopes', async () => {
    await tab.signIn({ flow });
    expect(tab.session()).toMatchObject({
      flow,
      claims: { sub: '101', nonce: tab.left.url.searchParams.get('nonce') },
    });
    expect(tab.left.url.searchParams.get('scope')).toBe('openid profile');
  });

  test.each([
    ['another issuer', signedWith({ iss: 'https://stranger.test' }), /\(iss\) is "https:\/\/stranger.test"/],
    ['no issuer', signedWith({ iss: undefined }), /\(iss\) is missing/],
    ['another audience', signedWith({ aud: 'other' }), /\(aud\) is "other"/],
    ['no audience', signedWith({ aud: undefined }), /\(aud\) is missing/],
    ['a second audience and no azp', signedWith({ aud: ['portal', 'other'] }), /\(azp\) is missing/],
    ['another azp', signedWith({ azp: 'other' }), /\(azp\) is "other"/],
    ['no sub', signedWith({ sub: undefined }), /\(sub\) is missing/],
    ['a sub that is no string', signedWith({ sub: 101 }), /\(sub\) is 101/],
    ['no iat', signedWith({ iat: undefined }), /\(iat\) is missing/],
    ['no exp', signedWith({ exp: undefined }), /\(exp\) is missing/],
    ['an nbf that is no number', signedWith({ nbf: 'soon' }), /\(nbf\) is "soon"/],
    ['another nonce', signedWith({ nonce: 'other' }), /nonce is "other"/],
    ['no nonce', signedWith({ nonce: undefined }), /nonce is missing/],
    ['a wrong at_hash', signedWith({ at_hash: 'AAAA' }), /\(at_hash\) is "AAAA"/],
    [
      "another key's signature",
      (claims) => otherKey.sign(claims, { kid: 'one' }),
      /signature does not match/,
    ],
    ['alg none', (claims) => new UnsecuredJWT(claims).encode(), /\(alg\) is "none"/],
    ['alg PS256', (claims) => pssKey.sign(claims), /\(alg\) is "PS256"/],
    [
      'alg HS256, keyed with the public key',
      (claims) =>
        new SignJWT(claims).setProtectedHeader({ alg: 'HS256', kid: 'one' }).sign(Buffer.from(key.jwk.n)),
      /\(alg\) is "HS256"/,
    ],
    ['no JWT structure', () => 'nonsense', /malformed/],
  ])('refuses a token with %s', async (_what, sign, cause) => {
    provider.sign = sign;
    await tab.signIn({ flow });
    expectRefused('invalid-token', cause);
  });

  test.each([
    ['has expired', { exp: now() - 120 }, /expired \(exp\)/],
    ['is from the future', { iat: now() + 3600 }, /future \(iat\)/],
    ['is old', { iat: now() - 3600 }, /long ago \(iat\)/],
    ['is not valid yet', { nbf: now() + 3600 }, /\(nbf\)/],
  ])('names the clock when a token %s', async (_what, changes, cause) => {
    provider.sign = signedWith(changes);
    await tab.signIn({ flow });
    expectRefused('clock', cause);
  });

  test.each([
    ['a clock two minutes ahead', { iat: now() + 120 }],
    ['an iat five minutes back', { iat: now() - 300 }],
    ['a second audience, when azp is this app', { aud: ['portal', 'api'], azp: 'portal' }],
  ])('accepts %s', async (_what, changes) => {
    provider.sign = signedWith(changes);
    await tab.signIn({ flow });
    expect(tab.state().user.status).toBe('signed-in');
  });

  test.each([
    ['the only key', [{ ...key.jwk, kid: undefined }]],
    ['trying each key', [otherKey.jwk, key.jwk]],
  ])('accepts a token without a kid by %s', async (_how, keys) => {
    serveKeys(...keys);
    provider.sign = (claims) => key.sign(claims, {});
    await tab.signIn({ flow });
    expect(tab.state().user.status).toBe('signed-in');
  });

  test('refuses a token without a kid that none of the keys signed', async () => {
    serveKeys(otherKey.jwk, pssKey.jwk);
    provider.sign = (claims) => key.sign(claims, {});
    await tab.signIn({ flow });
    expectRefused('invalid-token', /signature does not match/);
  });

  test('fetches the keys again for an unknown kid', async () => {
    provider.once('/certs', () => Response.json({ keys: [otherKey.jwk] }));
    await tab.signIn({ flow });
    expect(tab.state().user.status).toBe('signed-in');
  });

  test('gives up on an unknown kid after the second fetch', async () => {
    serveKeys(otherKey.jwk);
    await tab.signIn({ flow });
    expectRefused('invalid-token', /\(kid\) is "one"/);
    expect(provider.count('/certs')).toBe(2);
  });

  test('names a key set that has no keys', async () => {
    provider.once('/certs', () => Response.json({}));
    await tab.signIn({ flow });
    expectRefused('provider-unavailable', /no "keys" list/);
  });

  test.each([
    [{ id_token: '' }, /no id_token/],
    [{ access_token: '' }, /no access_token/],
    [{ token_type: 'mac' }, /token_type is "mac"/],
  ])('refuses a response with %o', async (fields, cause) => {
    provider.tokenFields = fields;
    await tab.signIn({ flow });
    expectRefused('bad-response', cause);
  });

  test.each([
    ['another state', (url) => url.replace(/state=/, 'state=x'), 'unknown-state', /state matches no/],
    ['no state', (url) => url.replace(/state=/, 'other='), 'unknown-state', /state is missing/],
    ['two states', (url) => `${url}&state=x`, 'bad-response', /more than one state/],
    ['another iss', (url) => `${url}&iss=https://stranger.test`, 'bad-response', /\(iss\) is "https/],
    [
      'an error',
      (url) => `${url}&error=access_denied&error_description=Not+yours`,
      'provider-refused',
      /access_denied: Not yours/,
    ],
  ])('refuses a callback with %s, and redeems nothing', async (_what, edit, code, cause) => {
    await tab.open(edit(await tab.authorize({ flow })));
    expectRefused(code, cause);
    expect(provider.count('/token')).toBe(0);
  });

  test("merges userinfo under the ID token's claims", async () => {
    await tab.signIn({ flow });
    expect(selectClaims({ auth: tab.state() })).toMatchObject({ company: 'Acme', name: 'Local User' });
  });

  test.each([
    ['is about someone else', () => Response.json({ sub: '999', company: 'Impostor' }), /\(sub\) differs/],
    ['cannot be reached', networkDown, /could not be reached/],
  ])('signs in without userinfo that %s', async (_what, answer, problem) => {
    provider.once('/me', answer);
    await tab.signIn({ flow });
    expect(tab.session().userinfo).toBeUndefined();
    expect(tab.session().userinfoProblem).toMatch(problem);
  });

  test('lasts no longer than the ID token', async () => {
    provider.sign = (claims) => key.sign({ ...claims, exp: claims.iat + 600 });
    await tab.signIn({ flow });
    expect(tab.session().expiresAt).toBeLessThanOrEqual(Date.now() + 600_000);
  });
});

test('only the implicit flow needs at_hash', async () => {
  provider.sign = signedWith({ at_hash: undefined });
  await tab.signIn({ flow: 'implicit' });
  expectRefused('invalid-token', /\(at_hash\) is missing/);
  await tab.signIn({ flow: 'pkce' });
  expect(tab.state().user.status).toBe('signed-in');
});

test('the implicit flow refuses tokens in the query', async () => {
  await tab.open((await tab.authorize({ flow: 'implicit' })).replace('#', '?'));
  expectRefused('bad-response', /only from the fragment/);
});

test('the implicit flow ignores a refresh token', async () => {
  await tab.open(`${await tab.authorize({ flow: 'implicit' })}&refresh_token=planted`);
  expect(tab.session().refreshToken).toBeUndefined();
});

test('an attempt by PKCE cannot be answered with tokens', async () => {
  await tab.authorize({ flow: 'pkce' });
  tab.left.url.searchParams.set('response_type', 'id_token token');
  await tab.open(await provider.authorize(tab.left.url));
  expectRefused('bad-response', /no code/);
});

test('a provider that promises iss in its responses must send it', async () => {
  provider.metadata.authorization_response_iss_parameter_supported = true;
  await tab.signIn();
  expectRefused('bad-response', /\(iss\) is missing/);
  await tab.open(`${await tab.authorize()}&iss=${issuer}`);
  expect(tab.state().user.status).toBe('signed-in');
});

test.each([
  [
    'refuses the code',
    () => Response.json({ error: 'invalid_grant' }, { status: 400 }),
    'provider-refused',
    /invalid_grant/,
  ],
  ['cannot be reached', networkDown, 'provider-unavailable', /could not be reached at .*\/token/],
  [
    'is a gateway error',
    () => new Response('<html>', { status: 502 }),
    'provider-unavailable',
    /no usable answer/,
  ],
])('names a token endpoint that %s', async (_what, answer, code, cause) => {
  provider.once('/token', answer);
  await tab.signIn();
  expectRefused(code, cause);
});
