import { expect, test } from 'vitest';
import { HUB, SPOKE, testMock } from '../testing/test-mock.ts';

async function atLogin(edit?, query = '') {
  const mock = testMock(edit);
  const browser = mock.browser();
  await browser.open(`${HUB}/login${query}`);
  return Object.assign(browser, { mock });
}

test.each(['local.user', 'Local.User@acme.example', ' luser '])('%j finds the user', async (identifier) => {
  const visit = await (await atLogin()).signIn(identifier);
  expect(visit.text).toContain('Signed in as local.user@acme.example');
});

test.each([
  ['local.user', 'wrong', 'Invalid username or password'],
  ['nobody', 'launch-path-demo', 'Acme has no user "nobody"'],
  ['locked.user', 'launch-path-demo', 'User is locked'],
])('%s with the password %s is refused', async (username, password, cause) => {
  const browser = await atLogin();
  const visit = await browser.signIn(username, password);
  expect([visit.status, visit.text]).toEqual([401, expect.stringContaining(cause)]);
  expect(browser.cookies.size).toBe(0);
});

test('a wrong password can be corrected', async () => {
  const browser = await atLogin();
  await browser.signIn('local.user', 'wrong');
  expect((await browser.submit({ password: 'launch-path-demo' })).url.href).toBe(`${HUB}/portal`);
});

test('a hint skips to the password, and another user can still sign in', async () => {
  const browser = await atLogin(undefined, '?login_hint=local.user');
  expect(browser.page.forms[0].fields).toEqual({ username: 'local.user', password: '' });
  await browser.click('Not you?');
  await browser.signIn('mfa.user');
  expect((await browser.enterCode()).text).toContain('Signed in as mfa.user');
});

test('one click signs a demo user in, but not a locked one', async () => {
  expect((await (await atLogin()).click('local.user')).url.href).toBe(`${HUB}/portal`);
  expect((await (await atLogin()).click('locked.user')).text).toContain('User is locked');
});

test('one_click_sign_in: false hides the buttons and refuses their form', async () => {
  const browser = await atLogin(({ tenants }) => (tenants.hub.one_click_sign_in = false));
  expect(browser.page.text).not.toContain('local.user');
  expect((await browser.open(browser.page.forms[0].action, { demo_user: 'local.user' })).status).toBe(401);
});

test('a session lasts a day, and holds for its own tenant only', async () => {
  const browser = await atLogin();
  await browser.click('local.user');
  expect((await browser.open(SPOKE)).text).toContain('Sign in to Globex');
  browser.mock.advanceClock(86_401);
  expect((await browser.open(HUB)).text).toContain('Sign in to Acme');
});

test('the portal shows the visible apps that the user is granted, and signs out', async () => {
  const browser = await atLogin();
  const tiles = (await browser.click('local.user')).links.map(({ label }) => label);
  expect(tiles).toEqual(expect.arrayContaining(['Portal', 'Portal (implicit flow)', 'Expenses']));
  expect(tiles).not.toContain('Payroll');
  expect(tiles).not.toContain('Server app');
  await browser.click('Sign out');
  expect((await browser.open(HUB)).text).toContain('Sign in to Acme');
});

test("Back to a finished sign-in's page is calm while the session lasts, and refused after it", async () => {
  const browser = testMock().browser();
  const { url } = await browser.open(`${HUB}/portal`);
  await browser.signIn('local.user');
  expect(await browser.open(url)).toMatchObject({
    status: 200,
    text: expect.stringContaining('You are signed in'),
  });
  expect((await browser.click('Go to your apps')).url.href).toBe(`${HUB}/portal`);
  await browser.click('Sign out');
  expect((await browser.open(url)).text).toContain('This sign-in is over');
});
