import { beforeAll, expect, inject, test } from 'vitest';
import type { Browser } from '../../mock-idp/testing/browser.ts';
import { browserAt, SIGNED_IN } from '../support/visitor.ts';
import { startAuthJsApp } from './app.js';

beforeAll(async () => {
  const server = await startAuthJsApp({ port: inject('ports')['auth-js'], tenantUrl: inject('tenantUrl') });
  return () => void server.close();
});

async function expectOwnSignInPage(browser: Browser) {
  expect((await browser.open('/private')).url.pathname).toBe('/auth/signin');
}

test("the provider signs in and out, and leaves the tenant's session alone", async () => {
  const browser = browserAt('auth-js');
  await expectOwnSignInPage(browser);
  await browser.click('Sign in with OneLogin');
  expect((await browser.signIn('local.user')).text).toBe(SIGNED_IN);

  await browser.open('/auth/signout');
  await browser.click('Sign out');
  await expectOwnSignInPage(browser);

  expect((await browser.click('Sign in with OneLogin')).text).toBe(SIGNED_IN);
});
