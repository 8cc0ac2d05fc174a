// The samples are in the formats of version 0.1.0. The ledger needs IndexedDB, so e2e/portal/ opens its sample.
import { createHash } from 'node:crypto';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import attempts from './samples/attempts-1.json' with { type: 'json' };
import stored from './samples/session-1.json' with { type: 'json' };
import { appUrl, fakeBrowser } from './testing/fake-browser.ts';
import { fakeProvider, issuer } from './testing/fake-provider.ts';

let provider, browser, tab;
beforeEach(() => {
  vi.setSystemTime(1_800_000_060_000);
  provider = fakeProvider();
  browser = fakeBrowser(provider);
  tab = browser.newTab();
});
afterEach(() => vi.useRealTimers());

test('attempts 1 opens whole, and its sign-in finishes', async () => {
  tab.storage.setItem('test:attempts', JSON.stringify(attempts));
  expect({ version: 1, ...(await tab.open('/')).state().attempts }).toEqual(attempts);

  const [{ state, nonce, codeVerifier, request }] = attempts.pending;
  const code_challenge = createHash('sha256').update(codeVerifier).digest('base64url');
  const query = { response_type: 'code', redirect_uri: `${appUrl}/auth`, state, nonce, code_challenge };
  await tab.open(await provider.authorize(`${issuer}/auth?${new URLSearchParams(query)}`));
  expect(tab.state()).toMatchObject({
    signIn: { status: 'completed', returnTo: request.returnTo },
    user: { status: 'signed-in', keptIn: 'browser' },
  });
});

test('session 1 opens whole', async () => {
  browser.local.setItem('test:session', JSON.stringify(stored));
  await tab.open('/profile');
  expect([tab.state().user.status, tab.session()]).toEqual(['signed-in', stored.session]);
});
