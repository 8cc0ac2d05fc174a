import fc from 'fast-check';
import { expect, test } from 'vitest';
import { testMock } from '../../testing/test-mock.ts';
import { ISSUER, SERVER_APP } from './testing/relying-party.ts';

const SEEDED = { seed: 1 };
const mock = testMock();
const text = fc.string({ unit: 'binary', minLength: 1 });

/** The registered URI with a few characters taken out or put in. */
const nearMiss = (uri: string) =>
  fc
    .tuple(
      fc.nat(uri.length),
      fc.nat(2),
      fc.oneof(text, fc.constantFrom('', '/', '/..', '?', '#', '@', '.', '%2F', ' ', 'L', '*')),
    )
    .map(([at, removed, added]) => uri.slice(0, at) + added + uri.slice(at + removed))
    .filter((changed) => changed !== uri);

const get = (path: string, fields) => mock.fetch(`${ISSUER}${path}?${new URLSearchParams(fields)}`);
const authorize = (redirect_uri: string, state = 's') =>
  get('/auth', {
    client_id: SERVER_APP.id,
    response_type: 'code',
    scope: 'openid',
    prompt: 'none',
    redirect_uri,
    state,
  });

test('nothing but the registered redirect_uri is redirected to', async () => {
  const property = fc.asyncProperty(nearMiss(SERVER_APP.redirectUri), async (uri) => {
    const response = await authorize(uri);
    expect([response.headers.get('location'), (await response.json()).error]).toEqual([
      null,
      'redirect_uri_mismatch',
    ]);
  });
  await fc.assert(property, SEEDED);
});

test('nothing but the registered post_logout_redirect_uri is redirected to', async () => {
  const { id_token } = await mock.control.token('local.user', { client_id: SERVER_APP.id });
  const logOut = async (uri: string) =>
    (await get('/logout', { id_token_hint: id_token, post_logout_redirect_uri: uri })).headers.get(
      'location',
    );
  const registered = 'http://localhost:8080/';
  expect(await logOut(registered)).toBe(registered);
  await fc.assert(
    fc.asyncProperty(nearMiss(registered), async (uri) => (await logOut(uri)) === null),
    SEEDED,
  );
});

test('any state comes back unchanged, at the registered address', async () => {
  const property = fc.asyncProperty(text, async (state) => {
    const back = new URL((await authorize(SERVER_APP.redirectUri, state)).headers.get('location'));
    expect([back.origin + back.pathname, back.hash, back.searchParams.getAll('state')]).toEqual([
      SERVER_APP.redirectUri,
      '',
      [state],
    ]);
  });
  await fc.assert(property, SEEDED);
});
