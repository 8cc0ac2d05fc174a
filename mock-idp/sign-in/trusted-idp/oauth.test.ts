import { generateKeyPair, SignJWT, UnsecuredJWT } from 'jose';
import { describe, expect, test } from 'vitest';
import { HUB, ORIGIN, testMock } from '../../testing/test-mock.ts';
import { hubWithStubProvider, ISSUER } from './testing/stub-provider.ts';

const PORTAL = `${HUB}/portal`;
const inSeconds = (seconds) => Math.floor(Date.now() / 1000) + seconds;
const signWith = (alg, key) => (claims) => new SignJWT(claims).setProtectedHeader({ alg }).sign(key);
const stranger = await generateKeyPair('ES256');

describe('an OIDC Trusted IdP', () => {
  test.each([
    ['another issuer in discovery', { discovery: { issuer: `${ISSUER}/` } }, 'names another issuer'],
    ['an endpoint that is not http', { discovery: { token_endpoint: 'data:,' } }, 'lacks token_endpoint'],
    ['another iss in the answer', { answer: { iss: 'https://other.test' } }, 'has the wrong issuer'],
    [
      'no iss, when one was promised',
      { discovery: { authorization_response_iss_parameter_supported: true } },
      'has the wrong issuer',
    ],
    ['an error', { answer: { error: 'access_denied' } }, 'access_denied'],
    ['no code', { answer: { code: '' } }, 'neither a code nor an error'],
    ['no access token', { tokens: { access_token: undefined } }, 'lacks access_token'],
    ['no ID token', { tokens: { id_token: undefined } }, 'has no id_token'],
    [
      "a stranger's signature",
      { sign: signWith('ES256', stranger.privateKey) },
      'signature verification failed',
    ],
    ['a shared-secret signature', { sign: signWith('HS256', new Uint8Array(32)) }, '"alg"'],
    ['no signature', { sign: (claims) => new UnsecuredJWT(claims).encode() }, '"alg"'],
    ['another iss', { claims: { iss: 'https://other.test' } }, '"iss"'],
    ['another aud', { claims: { aud: 'other' } }, '"aud"'],
    ['another azp', { claims: { aud: ['hub', 'other'], azp: 'other' } }, 'its azp'],
    ['another nonce', { claims: { nonce: 'other' } }, 'its nonce'],
    ['no nonce', { claims: { nonce: undefined } }, 'its nonce'],
    ['no sub', { claims: { sub: undefined } }, '"sub"'],
    ['no iat', { claims: { iat: undefined } }, '"iat"'],
    ['no exp', { claims: { exp: undefined } }, '"exp"'],
    ['a past exp', { claims: { exp: inSeconds(-120) } }, '"exp"'],
    ['a future iat', { claims: { iat: inSeconds(3600) } }, 'is in the future'],
    ['no email anywhere', { claims: { email: undefined } }, 'sent no email address'],
    [
      "another user's userinfo",
      { claims: { email: undefined }, userinfo: { sub: 'two', email: 'two@op.test' } },
      'Userinfo refused',
    ],
  ])('is refused for %s', async (_name, fault, words) => {
    const { stub, signIn, changedUsers } = hubWithStubProvider();
    Object.assign(stub, fault);
    const page = await signIn();
    expect(page.text).toContain(words);
    expect([400, 403, 424]).toContain(page.status);
    expect(changedUsers()).toEqual([]);
  });

  test('may have a clock that is a little ahead', async () => {
    const { stub, signIn } = hubWithStubProvider();
    stub.claims = { iat: inSeconds(30), nbf: inSeconds(30) };
    expect((await signIn()).url.href).toBe(PORTAL);
  });

  test('cannot answer in a browser that did not ask', async () => {
    const { mock, signIn } = hubWithStubProvider();
    expect((await signIn(mock.browser(), mock.browser())).text).toContain('began in another browser');
  });

  test('that has not verified the email leaves a warning', async () => {
    const { mock, stub, signIn } = hubWithStubProvider();
    stub.claims = { email_verified: false };
    await signIn();
    expect(mock.notes()).toContainEqual({ kind: 'warning', text: 'Stub has not verified one@op.test.' });
  });

  const inForm = { authorization: null, client_id: 'hub', client_secret: 's:é' };
  test.each([
    [{}, undefined, { authorization: `Basic ${btoa('hub:s%3A%C3%A9')}` }],
    [{}, ['client_secret_post'], inForm],
    [{ token_endpoint_auth_method: 'client_secret_post' }, ['client_secret_basic'], inForm],
    [{ client_secret: undefined }, undefined, { authorization: null, client_id: 'hub' }],
  ])('set up with %j and offering %j gets the credentials %j', async (idp, offered, expected) => {
    const { stub, signIn } = hubWithStubProvider(idp);
    stub.discovery = { token_endpoint_auth_methods_supported: offered };
    await signIn();
    expect(stub.tokenRequests).toMatchObject([expected]);
  });
});

describe('a plain OAuth Trusted IdP', () => {
  test("is named by its tenant's base, and its profile makes the account", async () => {
    const mock = testMock();
    const browser = mock.browser();
    await browser.open(`${HUB}/access/initiate?iss=${ORIGIN}/idp/community&target_link_uri=/start/1004`);
    const page = await browser.signIn('community.user');
    expect(page.url.pathname).toBe('/sp/expenses/');
    expect(page.text).toContain('community.user@community.example');
    expect(mock.notes().find(({ kind }) => kind === 'provisioned').user).toMatchObject({
      firstname: 'Community',
      lastname: 'User',
    });
  });

  test('outside the config is reached at the endpoints given', async () => {
    const { stub, signIn, changedUsers } = hubWithStubProvider({
      issuer: undefined,
      authorization_endpoint: `${ISSUER}/auth`,
      token_endpoint: `${ISSUER}/token`,
      userinfo_endpoint: `${ISSUER}/me`,
    });
    stub.userinfo = { email: 'profile@op.test' };
    expect((await signIn()).url.href).toBe(PORTAL);
    expect(changedUsers()).toMatchObject([{ email: 'profile@op.test' }]);
  });
});
