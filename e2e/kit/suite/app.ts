// The apps under test: the portal, and a script or a server that holds the tokens in tokens.json.
import { readFileSync } from 'node:fs';
import { expect } from '@playwright/test';

export const ISSUER = `${process.env.LAUNCHPATH_URL}/idp/hub/oidc/2`;
export const savedTokens = () => JSON.parse(readFileSync('tokens.json', 'utf8'));

/** Gives the statuses of userinfo and of a refresh. It sends no cookie, in Node or in a page of another origin. */
export async function callWithTokens({ issuer, access_token, refresh_token }) {
  const body = new URLSearchParams({ grant_type: 'refresh_token', client_id: 'portal', refresh_token });
  const userinfo = await fetch(`${issuer}/me`, { headers: { authorization: `Bearer ${access_token}` } });
  return [userinfo.status, (await fetch(`${issuer}/token`, { method: 'POST', body })).status];
}

export async function signInToPortal(page) {
  await page.goto('/profile');
  await page.getByRole('checkbox', { name: 'Keep me signed in' }).check();
  await page.getByRole('main').getByRole('button', { name: 'Sign in', exact: true }).click();
}

export async function expectAtTenant(client, isSignedIn = true) {
  expect((await client.get('/idp/hub/portal', { maxRedirects: 0 })).status()).toBe(isSignedIn ? 200 : 302);
}

export async function expectSignedIn(page) {
  await page.goto('/profile');
  await expect(page.getByRole('main')).toContainText('ada@acme.example');
  const renewed = page.waitForResponse('**/token');
  await page.getByRole('button', { name: 'Renew now' }).click();
  expect((await renewed).status()).toBe(200);
  await expectAtTenant(page.request);
  expect(await callWithTokens(savedTokens())).toEqual([200, 200]);
}
