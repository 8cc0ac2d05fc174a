import { expect, test } from 'vitest';
import { hubApp, signedInBrowser } from '../../launch/testing/hub-session.ts';
import { HUB, ORIGIN, testMock } from '../../testing/test-mock.ts';

const passive = (fields = {}, appId = 1005) =>
  `${HUB}/trust/wsfed2007-06/passive/sso/${appId}?${new URLSearchParams({ wa: 'wsignin1.0', wtrealm: 'urn:acme:intranet', ...fields })}`;

test('wctx comes back unchanged after a sign-in, and login_hint skips the first step', async () => {
  const browser = testMock().browser();
  browser.autoPost = false;
  const wctx = 'rm=0&ru=%2F "é"';
  expect((await browser.open(passive({ wctx, login_hint: 'local.user' }))).text).toContain('Not you?');
  const [form] = (await browser.submit({ password: 'launch-path-demo' })).forms;
  expect(form).toMatchObject({
    action: `${ORIGIN}/sp/intranet/signin-wsfed`,
    fields: { wa: 'wsignin1.0', wctx },
  });
});

test.each([
  [{ wa: 'wattr1.0' }, 'Unknown WS-Federation action'],
  [{ wtrealm: 'urn:other' }, 'Wrong realm'],
  [{ wreply: `${ORIGIN}/sp/intranet/other` }, 'Reply URL not registered'],
  [{ wfresh: '-1' }, 'wfresh not understood'],
  [{ wa: 'wsignout1.0', wreply: `${ORIGIN}/sp/intranet/../wiki/` }, 'Reply URL not allowed'],
  [{ wa: 'wsignout1.0', wreply: 'not a URL' }, 'Reply URL not allowed'],
])('refuses %j', async (fields, title) => {
  const { status, text } = await testMock().browser().open(passive(fields));
  expect([status, text]).toEqual([400, expect.stringContaining(title)]);
});

test('gives no token to a user who is not granted the app', async () => {
  const browser = await signedInBrowser(testMock((config) => (hubApp(config, 1005).roles = ['Finance'])));
  expect((await browser.open(passive())).status).toBe(403);
});

test.each(['0', '5'])('wfresh=%s asks again for a sign-in that is ten minutes old', async (wfresh) => {
  const mock = testMock();
  const browser = await signedInBrowser(mock);
  mock.advanceClock(600);
  expect((await browser.open(passive({ wfresh: '15' }))).text).toContain('signed in as local.user');
  expect((await browser.open(passive({ wfresh }))).text).toContain('Sign in to Acme');
  expect((await browser.signIn('local.user')).text).toContain('signed in as local.user');
});

test("a sign-out ends the hub's session and cleans up each app that got a token", async () => {
  const other = {
    id: 1050,
    name: 'Other',
    wsfed: { realm: 'urn:other', reply_url: 'http://localhost:8080/fed' },
  };
  const browser = await signedInBrowser(testMock((config) => config.tenants.hub.apps.push(other)));
  await browser.open(`${HUB}/start/1005`);
  const page = await browser.open(passive({ wa: 'wsignout1.0', wreply: 'http://localhost:8080/bye' }, 1050));
  const images = [...page.html.matchAll(/<img src="([^"]+)"/g)].map(([, url]) => url);
  expect(images).toEqual([
    'http://localhost:8080/fed?wa=wsignoutcleanup1.0',
    `${ORIGIN}/sp/intranet/signin-wsfed?wa=wsignoutcleanup1.0`,
  ]);
  expect(page.links).toContainEqual({ label: 'Continue', href: 'http://localhost:8080/bye' });
  await browser.open(images[1]);
  expect((await browser.open('/sp/intranet/')).text).toContain('Sign in to Intranet');
  expect((await browser.open(`${HUB}/portal`)).text).toContain('Sign in to Acme');
});
