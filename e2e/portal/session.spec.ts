import type { Page } from '@playwright/test';
import { decodeJwt } from 'jose';
import { expectProfile } from '../support/arrival.ts';
import { forgeIdToken, makeTestKey, serveJwks } from '../support/forged-tokens.ts';
import {
  FLOWS,
  HUB_OIDC,
  JWT,
  localUserButton,
  openTab,
  readStorage,
  recordRequests,
  renewButton,
  signIn,
  signInAndKeep,
  signInButton,
  signOutButton,
} from '../support/portal-pages.ts';
import { expect, test } from '../support/test.ts';

const ACCESS_TOKEN_SECONDS = 3600;

/** Lets time pass in every tab, and dates the hub's next ID tokens as if it had passed there too. */
async function passTime(page: Page, seconds: number) {
  const key = await makeTestKey('later');
  await serveJwks(page.context(), [key.jwk]);
  await forgeIdToken(page.context(), 'pkce', (claims) =>
    key.sign({ ...claims, iat: claims.iat! + seconds, exp: claims.exp! + seconds }),
  );
  await page.clock.fastForward(seconds * 1000);
}

/** Runs `trigger`, and gives a claim that only the renewed ID token holds. */
async function renewedBy(page: Page, trigger: () => Promise<unknown>) {
  const answer = page.context().waitForEvent('response', (response) => response.url().endsWith('/token'));
  await trigger();
  const tokens = await (await answer).json();
  return String(decodeJwt(tokens.id_token).at_hash);
}

test.describe('storage', () => {
  for (const flow of FLOWS) {
    test(`a sign-in by ${flow} survives a reload, in this tab only`, async ({ page, context }) => {
      await signIn(page, flow);
      const authorizations = recordRequests(context, '/oidc/2/auth');
      await page.reload();
      await expectProfile(page, 'local.user');
      expect(await readStorage(page)).toEqual({
        session: expect.stringMatching(JWT),
        local: expect.not.stringMatching(JWT),
      });
      await expect(signInButton(await openTab(context, '/profile'))).toBeVisible();
      expect(authorizations).toEqual([]);
    });
  }

  test('"Keep me signed in" outlives the tab, in a versioned record', async ({ page, context }) => {
    await signInAndKeep(page);
    const { local, session } = await readStorage(page);
    expect(JSON.parse(local)).toMatchObject({ version: 1 });
    expect(session).not.toMatch(JWT);
    await page.close();
    await expectProfile(await openTab(context, '/profile'), 'local.user');
  });

  for (const [what, damage] of [
    ['of another version', (record: string) => JSON.stringify({ ...JSON.parse(record), version: 99 })],
    ['that is cut short', (record: string) => record.slice(0, 40)],
  ] as const) {
    test(`a record ${what} means signed out`, async ({ page }) => {
      await signInAndKeep(page);
      const record = damage((await readStorage(page)).local);
      await page.evaluate((value) => localStorage.setItem(localStorage.key(0)!, value), record);
      await page.reload();
      await expect(signInButton(page)).toBeVisible();
    });
  }
});

test.describe('renewal', () => {
  test('"Renew now" uses each rotated refresh token once', async ({ page, context }) => {
    await signIn(page);
    const renewals = recordRequests(context, '/oidc/2/token');
    await expectProfile(page, await renewedBy(page, () => renewButton(page).click()));
    await page.reload();
    await expectProfile(page, await renewedBy(page, () => renewButton(page).click()));
    expect(renewals.map((params) => params.grant_type)).toEqual(['refresh_token', 'refresh_token']);
    expect(renewals[0]!.refresh_token).not.toBe(renewals[1]!.refresh_token);
  });

  test('two tabs renew once between them, before the token runs out', async ({ page, context }) => {
    await page.clock.install();
    await signInAndKeep(page);
    const other = await openTab(context, '/profile');
    await expectProfile(other, 'local.user');

    const renewals = recordRequests(context, '/oidc/2/token');
    const renewed = await renewedBy(page, () => passTime(page, ACCESS_TOKEN_SECONDS - 30));
    await expectProfile(page, renewed);
    await expectProfile(other, renewed);
    expect(renewals).toHaveLength(1);
  });

  test('a kept sign-in whose tokens ran out while the browser was closed is renewed', async ({ page }) => {
    await page.clock.install();
    await signInAndKeep(page);
    await page.goto('/idp/hub/portal');
    await passTime(page, 3 * ACCESS_TOKEN_SECONDS);
    await expectProfile(page, await renewedBy(page, () => page.goto('/profile')));
  });

  test('a refused refresh token ends the sign-in, and says why', async ({ page, launchpath }) => {
    await signIn(page);
    await launchpath.reset();
    await renewButton(page).click();
    await expect(page.getByRole('alert')).toContainText('invalid_grant');
    expect(JSON.stringify(await readStorage(page))).not.toMatch(JWT);
  });

  test('a provider that is out of reach for a moment does not end the sign-in', async ({ page }) => {
    await signIn(page);
    await page.route(HUB_OIDC.token, (route) => route.abort(), { times: 1 });
    await renewButton(page).click();
    await expect(page.getByRole('alert')).toContainText(/reach/i);
    await expectProfile(page, await renewedBy(page, () => renewButton(page).click()));
    await expect(page.getByRole('alert')).toHaveCount(0);
  });

  test('an implicit sign-in counts down, and ends when its time is up', async ({ page }) => {
    await page.clock.install();
    await signIn(page, 'implicit');
    await page.clock.fastForward('30:00');
    await expect(page.getByRole('timer')).toContainText('29');
    await page.clock.fastForward('30:00');
    await expect(page.getByRole('main')).toContainText('Your sign-in has expired');
    await expect(page.getByRole('main')).not.toContainText('Engineering');
    expect(JSON.stringify(await readStorage(page))).not.toMatch(JWT);
  });
});

test.describe('sign out', () => {
  for (const flow of FLOWS) {
    test(`after ${flow}, clears storage and ends the provider's session`, async ({ page, context }) => {
      const logouts = recordRequests(context, '/oidc/2/logout');
      await signIn(page, flow);
      await signOutButton(page).click();
      await expect(page).toHaveURL('/');
      expect(decodeJwt(logouts[0]!.id_token_hint!)).toMatchObject({ sub: '101', aud: 'portal' });

      await page.goto('/profile');
      expect(JSON.stringify(await readStorage(page))).not.toMatch(JWT);
      await signInButton(page).click();
      await expect(localUserButton(page)).toBeVisible();
    });
  }

  for (const [kind, signInFirstTab, path] of [
    ['shares the kept sign-in', signInAndKeep, '/profile'],
    ['has a sign-in of its own', signIn, '/login'],
  ] as const) {
    test(`reaches a tab that ${kind}`, async ({ page, context }) => {
      await signInFirstTab(page);
      const other = await openTab(context, path);
      await expectProfile(other, 'local.user');
      await signOutButton(page).click();
      await expect(signInButton(other)).toBeVisible();
      expect(JSON.stringify(await readStorage(other))).not.toMatch(JWT);
    });
  }

  test('clears storage even when the provider cannot be reached', async ({ page }) => {
    await signInAndKeep(page);
    await page.route(HUB_OIDC.discovery, (route) => route.abort());
    await page.reload();
    await signOutButton(page).click();
    await expect(page.getByRole('alert')).toContainText(/reach/i);
    expect(JSON.stringify(await readStorage(page))).not.toMatch(JWT);
  });
});
