import { describe, expect, test } from 'vitest';
import { HUB, ORIGIN, SPOKE, testMock } from '../../testing/test-mock.ts';

const SOCIAL = `${ORIGIN}/idp/social`;
const initiate = (fields) => `${HUB}/access/initiate?${new URLSearchParams(fields)}`;
const ways = (mock) => mock.notes().flatMap((note) => (note.kind === 'discovery' ? [note.way] : []));

test('a default IdP is used without any page of the hub', async () => {
  const mock = testMock(({ tenants }) => (tenants.hub.trusted_idps[0].default = true));
  const browser = mock.browser();
  expect((await browser.open(`${HUB}/start/1004`)).text).toContain('Sign in to Globex');
  expect((await browser.signIn('spoke.user')).text).toContain('spoke.user@globex.example');
  expect(browser.page.url.pathname).toBe('/sp/expenses/');
  expect(ways(mock)).toEqual(['default-idp']);
});

test('an account without the attribute stays at the hub, whatever its email domain', async () => {
  const browser = testMock(({ tenants }) => (tenants.hub.users[0].email = 'local@globex.example')).browser();
  await browser.open(HUB);
  expect((await browser.submit({ username: 'local@globex.example' })).url.href).toContain(`${HUB}/login`);
});

test.each(['APPID=1004', 'APPID%3D1004'])(
  "a fixed RelayState of %s on the spoke's app opens the app",
  async (relayState) => {
    const browser = testMock(
      ({ tenants }) => (tenants.spoke.apps[0].saml!.relay_state = relayState),
    ).browser();
    await browser.open(`${SPOKE}/start/2001`);
    expect((await browser.click('spoke.user')).url.pathname).toBe('/sp/expenses/');
  },
);

describe('just-in-time provisioning', () => {
  async function signInAtSocial(mock) {
    const browser = mock.browser();
    await browser.open(HUB);
    await browser.click('Sign in with Social');
    return browser.click('social.user');
  }

  test('makes the account once, with the roles of the IdP', async () => {
    const mock = testMock();
    await signInAtSocial(mock);
    expect((await signInAtSocial(mock)).text).toContain('Expenses');
    expect(mock.notes().filter(({ kind }) => kind === 'provisioned')).toEqual([
      {
        kind: 'provisioned',
        user: expect.objectContaining({
          email: 'social.user@social.example',
          firstname: 'Social',
          roles: ['Staff'],
        }),
      },
    ]);
  });

  test('when off, a stranger is refused', async () => {
    const visit = await signInAtSocial(testMock(({ tenants }) => delete tenants.hub.trusted_idps[2].jit));
    expect([visit.status, visit.text]).toEqual([403, expect.stringContaining('has no account at Acme')]);
  });

  test('does not let a locked account in', async () => {
    const mock = testMock(({ tenants }) => (tenants.hub.users[3].email = 'social.user@social.example'));
    expect((await signInAtSocial(mock)).text).toContain('User is locked');
  });
});

describe('the initiate URL', () => {
  const iss = `${SOCIAL}/oidc/2`;

  test.each([
    ['/login', `${ORIGIN}/login`],
    [`${ORIGIN}/login`, `${ORIGIN}/login`],
    ['/portal', `${HUB}/portal`],
    ['/start/1004', `${ORIGIN}/sp/expenses/`],
  ])('with the target %s ends at %s', async (target_link_uri, end) => {
    const browser = testMock().browser();
    await browser.open(initiate({ iss, target_link_uri }));
    expect((await browser.click('social.user')).url.href).toBe(end);
  });

  test.each([
    '//elsewhere.test',
    '/\\elsewhere.test',
    `${ORIGIN}/login?x=1`,
    '/portal/../../../x',
    'javascript:1',
  ])('refuses the target %s', async (target_link_uri) => {
    const visit = await testMock().browser().open(initiate({ iss, target_link_uri }));
    expect([visit.status, visit.text]).toEqual([400, expect.stringContaining('Target not allowed')]);
  });

  test.each([true, false])('passes the hint on when send_login_hint is %s', async (send) => {
    const browser = testMock(({ tenants }) => (tenants.hub.trusted_idps[2].send_login_hint = send)).browser();
    await browser.open(initiate({ iss, login_hint: 'social.user' }));
    expect(browser.history[1].includes('login_hint=social.user')).toBe(send);
  });
});

test("the hub takes an OIDC IdP's answer once, and only with its own state", async () => {
  const browser = testMock().browser();
  await browser.open(initiate({ iss: `${SOCIAL}/oidc/2` }));
  await browser.click('social.user');
  const callback = browser.history.find((line) => line.startsWith(`GET ${HUB}/access/idp`))!.slice(4);
  expect((await browser.open(callback)).text).toContain('Unknown state');
  expect((await browser.open(callback.replace('state=', 'state=x'))).text).toContain('Unknown state');
});
