import { expect, test } from 'vitest';
import { HUB, testMock } from './testing/test-mock.ts';

test.each([
  ['GET', '/idp/hub/nothing', 404],
  ['GET', '/idp/nobody/portal', 404],
  ['GET', '/sp/nothing/', 404],
  ['GET', '/idp/hub/start/%zz', 404],
  ['DELETE', '/idp/hub/portal', 405],
])('%s %s is a %i', async (method, path, status) => {
  expect((await testMock().fetch(path, { method })).status).toBe(status);
});

test('a body over 1 MB is refused, with the limit named', async () => {
  const response = await testMock().fetch(`${HUB}/login`, {
    method: 'POST',
    body: 'x'.repeat(1024 * 1024 + 1),
  });
  expect([response.status, await response.text()]).toEqual([413, expect.stringContaining('1 MB')]);
});

test('a sandbox has its own sessions, and one that is gone is named', async () => {
  const mock = testMock();
  const { id } = await (await mock.fetch('/_mock/sandboxes', { method: 'POST' })).json();
  const browser = mock.browser();
  await browser.open(HUB);
  await browser.click('local.user');
  browser.cookies.set('launchpath_sandbox', id);
  expect((await browser.open(HUB)).text).toContain('Sign in to Acme');
  await mock.fetch(`/_mock/sandboxes/${id}`, { method: 'DELETE' });
  expect((await browser.open(HUB)).text).toContain('Unknown sandbox');
});

test('a form from another site is posted again whole, repeated fields too', async () => {
  const headers = { 'upgrade-insecure-requests': '1', 'sec-fetch-site': 'cross-site' };
  const body = new URLSearchParams('a=1&a=2');
  const page = await (
    await testMock().fetch('/idp/hub/oidc/2/auth', { method: 'POST', headers, body })
  ).text();
  expect(page.match(/(?<=name="a" value=")\d/g)).toEqual(['1', '2']);
});
