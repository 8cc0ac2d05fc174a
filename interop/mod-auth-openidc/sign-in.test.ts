import { beforeAll, expect, inject, test } from 'vitest';
import { startApache } from '../support/program.ts';
import { browserAt, expectSignsOut, signIn } from '../support/visitor.ts';

beforeAll(() => startApache('mod-auth-openidc'));

test('the module signs in, and signs out of both the app and the tenant', async () => {
  const browser = browserAt('mod-auth-openidc');
  await signIn(browser);
  await expectSignsOut(browser, async () => {
    const logout = new URL('/signed-out', browser.page.url).href;
    const page = await browser.open(`/private/callback?${new URLSearchParams({ logout })}`);
    expect([page.url.href, page.status], page.text).toEqual([logout, 204]);
  });
});

test("the module answers Node's fetch with 401, and starts no sign-in", async () => {
  const url = `http://localhost:${inject('ports')['mod-auth-openidc']}/private`;
  expect((await fetch(url, { headers: { accept: 'text/html' }, redirect: 'manual' })).status).toBe(401);
});
