import { expect, test } from 'vitest';
import { demoConfig, HUB, ORIGIN, testMock } from '../testing/test-mock.ts';

const WIKI = `${ORIGIN}/sp/wiki/`;
const { username, email } = demoConfig().tenants.hub.users[0];

test('the button signs a user in, and Sign out ends that', async () => {
  const browser = testMock().browser();
  await browser.open(WIKI);
  await browser.click('Sign in with Acme');
  expect((await browser.signIn(username)).text).toContain(`signed in as ${email}`);
  expect((await browser.click('Sign out')).text).toContain('Sign in with Acme');
});

test('a launch needs no button, and its callback works once', async () => {
  const browser = testMock().browser();
  await browser.open(`${HUB}/start/1009`);
  const page = await browser.signIn(username);
  expect([page.url.href, page.text]).toEqual([WIKI, expect.stringContaining(email)]);
  const callback = browser.history.find((line) => line.startsWith(`GET ${WIKI}callback`))!.slice(4);
  expect((await browser.open(callback)).text).toContain('Unknown state');
});

test('without an app in the config, Wiki says what to add', async () => {
  const mock = testMock(({ tenants: { hub } }) => (hub.apps = hub.apps.filter((app) => !app.oauth)));
  expect(await mock.browser().open(WIKI)).toMatchObject({
    status: 404,
    text: expect.stringContaining('/sp/wiki/callback'),
  });
});
