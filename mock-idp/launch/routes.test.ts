import { describe, expect, test } from 'vitest';
import { HUB, ORIGIN, SPOKE, testMock } from '../testing/test-mock.ts';
import { hubApp, signedInBrowser } from './testing/hub-session.ts';

describe.each([
  { id: 1005, name: 'Intranet', home: `${ORIGIN}/sp/intranet/` },
  { id: 1006, name: 'Timesheets', home: `${ORIGIN}/sp/timesheets/` },
  { id: 1007, name: 'Reports', home: `${HUB}/proxy/1007/` },
  { id: 1009, name: 'Wiki', home: `${ORIGIN}/sp/wiki/` },
])('$name', ({ id, name, home }) => {
  function expectSignedIn({ page }, email) {
    expect(page.text).toContain(`signed in as ${email}`);
    expect(page.url.href).toBe(home);
  }

  test('opens from its tile', async () => {
    const browser = await signedInBrowser(testMock());
    await browser.click(name);
    expectSignedIn(browser, 'local.user@acme.example');
  });

  test('opens from /start, after a sign-in', async () => {
    const browser = testMock().browser();
    await browser.open(`${HUB}/start/${id}`);
    await browser.signIn('local.user');
    expectSignedIn(browser, 'local.user@acme.example');
  });

  test('opens from its own sign-in button', async () => {
    const browser = testMock().browser();
    await browser.open(`/sp/${name.toLowerCase()}/`);
    await browser.click('Sign in with Acme');
    await browser.signIn('local.user');
    expectSignedIn(browser, 'local.user@acme.example');
  });

  const initiate = new URLSearchParams({
    iss: `${SPOKE}/saml/metadata/2001`,
    target_link_uri: `/start/${id}`,
  });
  test.each([
    ['RelayState', 'spoke.user', `${SPOKE}/start/2001?RelayState=APPID%3D${id}`],
    ['RelayState', 'new.user', `${SPOKE}/start/2001?RelayState=APPID%3D${id}`],
    ['the initiate URL', 'spoke.user', `${HUB}/access/initiate?${initiate}`],
  ])('opens by %s for %s', async (_way, username, url) => {
    const browser = testMock().browser();
    await browser.open(url);
    await browser.signIn(username);
    if (name === 'Timesheets') await browser.submit({ app_password: 'launch-path-demo' });
    expectSignedIn(browser, `${username}@globex.example`);
  });

  test('stays shut for a user who is not granted it', async () => {
    const browser = await signedInBrowser(testMock((config) => (hubApp(config, id).roles = ['Finance'])));
    expect((await browser.open(`${HUB}/start/${id}`)).status).toBe(403);
  });
});
