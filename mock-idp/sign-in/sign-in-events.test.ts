import { describe, expect, it } from 'vitest';
import { loginApi } from '../api/login/testing/login-api.ts';
import { basic, post, relyingParty } from '../app-types/oidc/testing/relying-party.ts';
import { viewOf } from '../core/directory/tenant-view.ts';
import { listEvents } from '../core/events/event-log.ts';
import { HUB, type TestMock, testMock } from '../testing/test-mock.ts';

function eventsOf({ runtime }: TestMock, tenant = 'hub') {
  const sandbox = runtime.sandboxes.get('default')!;
  return listEvents(
    viewOf({ sandbox, party: 'mock', now: runtime.now() }, runtime.world.tenants.get(tenant)!),
  );
}

const summary = (mock: TestMock, tenant?: string) =>
  eventsOf(mock, tenant).map(({ type, user, app }) =>
    [type, user?.id ?? user?.name, app?.id].join(' ').trim(),
  );

async function signedIn(mock: TestMock, username = 'local.user', password?: string) {
  const browser = mock.browser();
  await browser.open(`${HUB}/login`);
  await browser.signIn(username, password);
  return browser;
}

describe('a sign-in', () => {
  it('is recorded once every factor has passed, and a wrong code is a failure', async () => {
    const mock = testMock();
    const browser = await signedIn(mock, 'mfa.user');
    expect(summary(mock)).toEqual([]);
    await browser.submit({ otp: 'wrong' });
    await browser.enterCode();
    expect(summary(mock)).toEqual(['signInFailed 102', 'signedIn 102']);
  });

  it('through a Trusted IdP is recorded at both tenants, after the account that JIT makes', async () => {
    const mock = testMock();
    const browser = mock.browser();
    await browser.open(`${HUB}/login`);
    await browser.submit({ username: 'new.user@globex.example' });
    await browser.submit({ password: 'launch-path-demo' });
    expect(summary(mock, 'spoke')).toEqual(['signedIn 202', 'appSignedIn 202 2001']);
    expect(eventsOf(mock).map(({ type, actor }) => [type, actor?.system])).toEqual([
      ['userCreated', 'Trusted IdP: Globex'],
      ['signedIn', undefined],
    ]);
  });

  it('through a Trusted IdP fails for a user with no account', async () => {
    const mock = testMock(({ tenants }) => delete tenants.hub!.trusted_idps[0]!.jit);
    const browser = mock.browser();
    await browser.open(`${HUB}/login`);
    await browser.submit({ username: 'new.user@globex.example' });
    await browser.submit({ password: 'launch-path-demo' });
    expect(summary(mock)).toEqual(['signInFailed new.user@globex.example']);
  });

  it.each([
    ['local.user', 'not-the-password', 'signInFailed 101'],
    ['nobody', 'not-the-password', 'signInFailed nobody'],
    ['locked.user', 'launch-path-demo', 'signInFailed 104'],
  ])('of %s fails, and the event has no password', async (username, password, expected) => {
    const mock = testMock();
    await signedIn(mock, username, password);
    expect(summary(mock)).toEqual([expected]);
    expect(JSON.stringify(eventsOf(mock))).not.toContain(password);
  });

  it('that fails too often locks the user, once', async () => {
    const mock = testMock(({ tenants }) => (tenants.hub!.policies[0]!.max_failed_attempts = 2));
    const browser = await signedIn(mock, 'local.user', 'wrong');
    for (const password of ['wrong', 'wrong']) await browser.submit({ password });
    expect(summary(mock)).toEqual([
      'signInFailed 101',
      'signInFailed 101',
      'userLocked 101',
      'signInFailed 101',
    ]);
  });

  it('by the password grant is also a sign-in to the app', async () => {
    const mock = testMock();
    const client = basic('server-app', 'server-app-secret');
    for (const username of ['local.user', 'mfa.user']) {
      const fields = { grant_type: 'password', scope: 'openid', username, password: 'launch-path-demo' };
      await post(mock, '/token', fields, client);
    }
    expect(summary(mock)).toEqual(['signedIn 101', 'appSignedIn 101 1003', 'signInFailed 102']);
  });

  it("by the login API has the API's types, and the browser's session has the usual one", async () => {
    const { mock, logIn, start, session } = await loginApi();
    await logIn('local.user', { password: 'wrong' });
    const { session_token } = await start('local.user');
    await session({ body: new URLSearchParams({ session_token }) });
    expect(summary(mock)).toEqual(['signInByApiFailed 101', 'signedInByApi 101', 'signedIn 101']);
    expect(eventsOf(mock)[0]!.actor).toEqual({ clientId: 'api-client' });
  });
});

describe('a sign-in to an app', () => {
  it.each([
    ['OIDC', 1009],
    ['SAML', 1004],
    ['WS-Federation', 1005],
    ['a form', 1006],
    ['headers', 1007],
    ['a link', 9001],
  ])('by %s is recorded once', async (_type, id) => {
    const mock = testMock(({ tenants }) => {
      const { apps } = tenants.hub!;
      apps.push({
        id: 9001,
        name: 'Link',
        roles: [],
        visible: true,
        quicklink: { url: 'https://app.test/' },
      });
    });
    const browser = await signedIn(mock);
    await browser.open(`${HUB}/launch/${id}`);
    if (id === 1007) await browser.open(browser.page.url);
    expect(summary(mock)).toEqual(['signedIn 101', `appSignedIn 101 ${id}`]);
  });

  it('is not recorded when the user lacks the app', async () => {
    const mock = testMock();
    await (await signedIn(mock)).open(`${HUB}/launch/1008`);
    expect(summary(mock)).toEqual(['signedIn 101']);
  });
});

describe('a sign-out', () => {
  it('at the tenant is recorded only if someone was signed in', async () => {
    const mock = testMock();
    const browser = await signedIn(mock);
    await browser.open(`${HUB}/logout`);
    await browser.open(`${HUB}/logout`);
    expect(summary(mock)).toEqual(['signedIn 101', 'signedOut 101']);
  });

  it('by the API has the credential as its actor, and not the user', async () => {
    const { mock, api } = await loginApi();
    await signedIn(mock);
    await api.call('PUT', '/api/1/users/101/logout');
    const { data } = (await api.get('/api/1/events?event_type_id=7')).body;
    expect(data).toMatchObject([{ user_id: 101, client_id: 'api-client', actor_user_id: null }]);
  });

  it('by OIDC is recorded once, though the hint and the cookie both name the session', async () => {
    const mock = testMock();
    const party = await relyingParty(mock);
    const { id_token } = await party.signIn();
    await party.browser.open(`${HUB}/oidc/2/logout?id_token_hint=${id_token}`);
    expect(summary(mock)).toEqual(['signedIn 101', 'appSignedIn 101 1001', 'signedOut 101']);
  });
});
