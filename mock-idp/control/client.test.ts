import { createLocalJWKSet, jwtVerify } from 'jose';
import { describe, expect, test } from 'vitest';
import { ISSUER } from '../app-types/oidc/testing/relying-party.ts';
import { HUB, ORIGIN, testMock } from '../testing/test-mock.ts';
import { createControl } from './client.ts';

describe('users', () => {
  test('one that was added signs in, and a reset forgets them', async () => {
    const { control, browser } = testMock();
    expect(await control.addUser({ email: 'Ada@Acme.example', password: 'secret' })).toMatchObject({
      id: 105,
    });
    const tab = browser();
    await tab.open(`${HUB}/portal`);
    expect((await tab.signIn('ada@acme.example', 'secret')).url.pathname).toBe('/idp/hub/portal');
    await control.reset();
    expect(await control.users()).toHaveLength(4);
  });

  test('a change keeps the other fields, and null removes one', async () => {
    const { control } = testMock();
    const user = await control.updateUser('local.user@acme.example', { department: 'Legal', title: null });
    expect([user.department, user.title, user.company]).toEqual(['Legal', undefined, 'Acme']);
  });

  test.each([
    [{ username: 'LOCAL.user' }, 'has a user "local.user" already'],
    [{ id: 101, username: 'ada' }, 'has a user 101 already'],
    [{ username: 'ada', roles: ['Boss'] }, '"Boss"'],
    [{ username: 'ada', titel: 'x' }, 'titel'],
    [{}, 'username'],
  ])('%j is refused, and nothing changes', async (user, words) => {
    const { control } = testMock();
    await expect(control.addUser(user)).rejects.toThrow(words);
    expect(await control.users()).toHaveLength(4);
  });
});

test('a refused call rejects with a stable reason', async () => {
  const { control } = testMock();
  await expect(control.createSession('nobody')).rejects.toMatchObject({ reason: 'unknown-user' });
  await expect(control.updateTrustedIdp('none', {})).rejects.toMatchObject({ reason: 'unknown-trusted-idp' });
});

test('a session opens the portal with no page, until sessions are ended', async () => {
  const { control, browser } = testMock();
  const { name, value } = await control.createSession('mfa.user');
  const tab = browser();
  tab.cookies.set(name, value);
  expect((await tab.open(`${HUB}/portal`)).text).toContain('Payroll');
  await control.endSessions();
  expect((await tab.open(`${HUB}/portal`)).url.pathname).toBe('/idp/hub/login');
});

test('tokens verify against the JWKS, and work at userinfo', async () => {
  const { control, fetch } = testMock();
  const { id_token, access_token } = await control.token(101, { client_id: 'server-app' });
  const keys = createLocalJWKSet(await (await fetch(`${ISSUER}/certs`)).json());
  expect((await jwtVerify(id_token, keys, { issuer: ISSUER, audience: 'server-app' })).payload.sub).toBe(
    '101',
  );
  const user = await fetch(`${ISSUER}/me`, { headers: { authorization: `Bearer ${access_token}` } });
  expect(await user.json()).toMatchObject({ email: 'local.user@acme.example' });
});

describe('launch links', () => {
  test.each([
    ['direct', 'globex', 'spoke.user'],
    ['hub-tile', 'globex', 'spoke.user'],
    ['relay-state', 'globex', 'spoke.user'],
    ['initiate', 'globex', 'spoke.user'],
    ['initiate', 'Initech', 'partner.user'],
    ['initiate', 'social', 'social.user'],
    ['initiate', 'community', 'community.user'],
  ] as const)('%s with %s ends in the app', async (path, idp, user) => {
    const { control, browser } = testMock();
    const tab = browser();
    await tab.open(await control.launchUrl(path, { app: 'expenses', idp }));
    if (path === 'direct') await tab.click('Sign in with Acme');
    if (tab.page.url.href.startsWith(HUB)) await tab.click('Sign in with Globex');
    const page = await tab.signIn(user);
    expect([page.url.pathname, page.text]).toEqual(['/sp/expenses/', expect.stringContaining(`${user}@`)]);
  });

  test.each([
    ['social', 'speaks OIDC'],
    ['initech', 'only a whole URL'],
    ['', 'needs a Trusted IdP'],
  ])('RelayState with %j says why it cannot work', (idp, words) =>
    expect(testMock().control.launchUrl('relay-state', { app: 1001, idp })).rejects.toThrow(words),
  );
});

test.each([
  ['createSession', ['nobody'], 'Acme has no user "nobody"'],
  ['createSession', ['locked.user'], 'locked'],
  ['users', [{ tenant: 'acme' }], 'Use one of "hub"'],
  ['token', ['local.user', { client_id: 'nothing' }], '"nothing"'],
  ['apiToken', [{ tenant: 'spoke' }], 'Unknown API credential'],
  ['launchUrl', ['direct', { app: 'Expense' }], 'There is no app "Expense"'],
  ['otp', ['local.user'], 'has no authenticator'],
  ['advanceClock', [1e12], 'up to ten years'],
  ['advanceClock', ['soon'], 'advance_seconds'],
])('%s(%j) names its cause', (call, args, words) =>
  expect(testMock().control[call](...args)).rejects.toThrow(words),
);

test('a server that is not the mock is named', async () => {
  const control = createControl({ url: ORIGIN, fetch: async () => new Response('<html>') });
  await expect(control.users()).rejects.toThrow('Is Launchpath running there?');
});

test.each(['r&d', 'r%26d'])('the user r&d is found at /users/%s', async (segment) => {
  const { control, fetch } = testMock();
  await control.addUser({ username: 'r&d' });
  const response = await fetch(`/_mock/users/${segment}`, { method: 'PATCH', body: '{"title":"Lead"}' });
  expect(await response.json()).toMatchObject({ username: 'r&d', title: 'Lead' });
});
