import { expect, test } from 'vitest';
import { hubApp, signedInBrowser } from '../../launch/testing/hub-session.ts';
import { HUB, testMock } from '../../testing/test-mock.ts';

const START = `${HUB}/start/1006`;

test("posts the user's username and password, under the app's field names", async () => {
  const mock = testMock((config) => (hubApp(config, 1006).form.login_url = 'http://localhost:8080/login'));
  const { posted } = await (await signedInBrowser(mock)).open(START);
  expect(posted).toEqual({ user: 'local.user', pass: 'launch-path-demo' });
});

test("the config's credentials for a user replace their own, at hub and app alike", async () => {
  const credentials = { 'Local.User@acme.example': { username: 'lu42', password: 'a "<&> b' } };
  const browser = await signedInBrowser(
    testMock((config) => (hubApp(config, 1006).form.credentials = credentials)),
  );
  expect((await browser.open(START)).text).toMatch(/signed in as local.user@acme.example.*lu42/);
  const own = await browser.open('/sp/timesheets/login', { user: 'local.user', pass: 'launch-path-demo' });
  expect(own.status).toBe(401);
});

test('a user with none stored is asked once, and the answer is kept for them alone', async () => {
  const mock = testMock((config) => (hubApp(config, 1006).form.hint = 'Ask the payroll office.'));
  const browser = await signedInBrowser(mock, 'spoke.user@globex.example');
  expect((await browser.open(START)).text).toContain('Ask the payroll office.');
  await browser.submit({ app_password: 'launch-path-demo' });
  const later = await signedInBrowser(mock, 'spoke.user@globex.example');
  expect((await later.open(START)).text).toContain('signed in as spoke.user@globex.example');
  const other = await signedInBrowser(mock, 'new.user@globex.example');
  expect((await other.open(START)).text).toContain('Your login for Timesheets');
});

test('a wrong stored password is refused by the app, and can be changed', async () => {
  const browser = await signedInBrowser(testMock(), 'spoke.user@globex.example');
  await browser.open(START);
  expect((await browser.submit({ app_password: 'wrong' })).status).toBe(401);
  await browser.click('Change the login that Acme keeps');
  expect((await browser.submit({ app_password: 'launch-path-demo' })).text).toContain(
    'signed in as spoke.user',
  );
});

test.each([
  { app_password: '' },
  { app_username: ' ', app_password: 'x' },
  { form_token: 'x', app_password: 'x' },
])('nothing is saved from %j', async (fields) => {
  const browser = await signedInBrowser(testMock());
  await browser.open(`${HUB}/credentials/1006`);
  expect((await browser.submit(fields)).text).toContain('Nothing was saved');
  expect((await browser.open(START)).text).toContain('signed in as local.user');
});

test.each([
  {},
  { user: 'nobody', pass: 'launch-path-demo' },
  { user: 'locked.user', pass: 'launch-path-demo' },
])('Timesheets refuses %j', async (fields) => {
  const browser = testMock().browser();
  expect((await browser.open('/sp/timesheets/login', fields)).status).toBe(401);
  expect((await browser.open('/sp/timesheets/')).text).toContain('Sign in to Timesheets');
});
