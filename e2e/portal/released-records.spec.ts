import type { Page } from '@playwright/test';
import ledger from '../../src/auth-tests/samples/ledger-1.json' with { type: 'json' };
import stored from '../../src/auth-tests/samples/session-1.json' with { type: 'json' };
import { expectProfile } from '../support/arrival.ts';
import { signInButton } from '../support/portal-pages.ts';
import { expect, test } from '../support/test.ts';

/** Stores the samples of session 1 and ledger 1 under the names that version 0.1.0 used. */
async function openProfileWithSamples(page: Page, id: string) {
  await page.clock.setFixedTime(stored.session.claims.iat * 1000);
  await page.goto('/sign-in');
  const record = { ...stored, session: { ...stored.session, id } };
  await page.evaluate(
    async ({ record, ledger }) => {
      const name = `oidc:portal@${location.origin}/idp/hub/oidc/2`;
      const request = indexedDB.open(name, 1);
      request.onupgradeneeded = () => request.result.createObjectStore('ledger').put(ledger, 'entries');
      await new Promise((resolve) => (request.onsuccess = resolve));
      localStorage.setItem(`${name}:session`, JSON.stringify(record));
    },
    { record, ledger },
  );
  await page.goto('/profile');
}

test('session 1 opens, and the profile says that its sign-in was not recorded', async ({ page }) => {
  await openProfileWithSamples(page, stored.session.id);
  await expectProfile(page, 'Sample User');
  await expect(page.getByRole('region', { name: 'How you signed in' })).toContainText('was not recorded');
});

test('ledger 1 opens, and ends a session that it lists as signed out', async ({ page }) => {
  await openProfileWithSamples(page, 'signed-out-session');
  await expect(signInButton(page)).toBeVisible();
});
