// A user of a real app, in a browser that is only cookies, redirects and forms.
import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { text } from 'node:stream/consumers';
import { expect, inject } from 'vitest';
import { Browser } from '../../mock-idp/testing/browser.ts';
import type { AppName } from './start-mock.ts';

export const SIGNED_IN = 'Signed in as local.user@acme.example';

/** Node's fetch sends `Sec-Fetch-Mode: cors`, which mod_auth_openidc answers with 401 instead of a sign-in. */
async function navigate(request: Request) {
  const body = await request.text();
  const options = { method: request.method, headers: Object.fromEntries(request.headers), agent: false };
  const [answer] = await once(httpRequest(request.url, options).end(body), 'response');
  const headers = Object.entries<string[]>(answer.headersDistinct).flatMap(([name, values]) =>
    values.map((value): [string, string] => [name, value]),
  );
  return new Response((await text(answer)) || null, { status: answer.statusCode, headers });
}

/** A browser with no cookies, which reaches only the app and the mock. */
export function browserAt(name: AppName) {
  const origin = `http://localhost:${inject('ports')[name]}`;
  return new Browser(navigate, origin, (url) => [origin, inject('mockUrl')].includes(url.origin));
}

/** The app sends the browser to the tenant, which has no session either and asks who the user is. */
export async function expectClosed(browser: Browser) {
  const page = await browser.open('/private');
  expect(page.url.origin + page.url.pathname, page.text).toBe(`${inject('tenantUrl')}/login`);
}

/** Shows that the app is closed, signs in, and shows that the app is open. */
export async function signIn(browser: Browser) {
  await expectClosed(browser);
  expect((await browser.signIn('local.user')).text).toBe(SIGNED_IN);
}

/** The app has ended the session on its side: the cookies from before the sign-out open nothing. */
export async function expectSignsOut(browser: Browser, signOut: () => Promise<void>) {
  const cookies = [...browser.cookies];
  await signOut();
  await expectClosed(browser);
  for (const [name, value] of cookies) browser.cookies.set(name, value);
  await expectClosed(browser);
}
