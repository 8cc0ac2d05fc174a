import { createHash } from 'node:crypto';
import { expectProfile } from '../support/arrival.ts';
import {
  FLOWS,
  HUB_OIDC,
  localUserButton,
  nextCallbackUrl,
  openTab,
  readHistory,
  readStorage,
  recordRequests,
  signIn,
  signInButton,
  tryAgain,
} from '../support/portal-pages.ts';
import { startSessionAt } from '../support/tenant-pages.ts';
import { expect, test } from '../support/test.ts';

test('code with PKCE is the default, and StrictMode sends each request once', async ({ page, context }) => {
  const authorizations = recordRequests(context, '/oidc/2/auth');
  const redemptions = recordRequests(context, '/oidc/2/token');
  await page.goto('/login');
  await localUserButton(page).waitFor();
  expect(authorizations).toHaveLength(1);
  await localUserButton(page).click();
  await expectProfile(page, 'local.user');

  expect(redemptions).toHaveLength(1);
  const verifier = redemptions[0]!.code_verifier!;
  expect(verifier).toMatch(/^[\w.~-]{43,128}$/);
  expect(authorizations[0]).toMatchObject({
    response_type: 'code',
    code_challenge_method: 'S256',
    code_challenge: createHash('sha256').update(verifier).digest('base64url'),
  });
  expect(JSON.stringify(await readStorage(page))).not.toContain(verifier);
  await expect(page.getByRole('main')).not.toContainText(/legacy/i);
});

test('the implicit flow asks for id_token token, and is labelled as legacy', async ({ page, context }) => {
  const authorizations = recordRequests(context, '/oidc/2/auth');
  const redemptions = recordRequests(context, '/oidc/2/token');
  await signIn(page, 'implicit');
  expect(authorizations[0]).toMatchObject({ response_type: 'id_token token' });
  expect(redemptions).toEqual([]);
  await expect(page.getByRole('main')).toContainText(/legacy/i);
});

test('an unknown flow is named, and starts no sign-in', async ({ page }) => {
  await page.goto('/login?flow=hybrid');
  await expect(page.getByRole('alert')).toContainText('hybrid');
});

for (const flow of FLOWS) {
  test.describe(flow, () => {
    test('the profile shows the user, the decoded claims and the time left', async ({
      page,
      context,
      baseURL,
    }) => {
      const authorizations = recordRequests(context, '/oidc/2/auth');
      await signIn(page, flow);
      const { scope, nonce } = authorizations[0]!;
      expect(scope!.split(' ')).toEqual(expect.arrayContaining(['openid', 'profile']));
      for (const value of [
        'local.user',
        'Acme',
        'Engineering',
        'Developer',
        `${baseURL}/idp/hub/oidc/2`,
        nonce!,
      ]) {
        await expect(page.getByRole('main')).toContainText(value);
      }
      await expect(page.locator('pre')).toContainText(`"nonce": "${nonce}"`);
      await expect(page.getByRole('timer')).toContainText(/59|1 h|1:00/);
    });

    test('code and tokens leave the address bar and the history', async ({ page }) => {
      await signIn(page, flow);
      expect((await readHistory(page)).join('\n')).not.toMatch(/[?#&](code|id_token|access_token)=/);
    });

    test('they leave at once, before the token has been checked', async ({ page }) => {
      const keysAsked = new Promise((resolve) => void page.route(HUB_OIDC.jwks, resolve));
      await page.goto(`/login?flow=${flow}`);
      await localUserButton(page).click();
      await keysAsked;
      await expect(page).toHaveURL('/auth');
      await expect(page.getByRole('main')).not.toContainText('local.user');
    });

    test('a callback is good once', async ({ page }) => {
      await page.goto(`/login?flow=${flow}`);
      await page.route(HUB_OIDC.jwks, (route) => route.abort(), { times: 1 });
      const callback = nextCallbackUrl(page);
      await localUserButton(page).click();
      await expect(tryAgain(page)).toBeVisible();

      await page.goto('/');
      await page.goto(await callback);
      await expect(page.getByRole('alert')).toContainText(/state/);
    });

    test('two tabs sign in at the same time, each with its own state and nonce', async ({ context }) => {
      const authorizations = recordRequests(context, '/oidc/2/auth');
      const first = await openTab(context, `/login?flow=${flow}`);
      await localUserButton(first).waitFor();
      const second = await openTab(context, `/login?flow=${flow}`);
      await localUserButton(second).waitFor();
      const secrets = authorizations.flatMap(({ state, nonce }) => [state, nonce]);
      expect(new Set(secrets).size).toBe(4);
      for (const secret of secrets) expect(secret).toMatch(/^.{22,}$/);

      for (const tab of [first, second]) {
        await localUserButton(tab).click();
        await expectProfile(tab, 'local.user');
      }
    });
  });
}

test('a deep link is restored, with its query and fragment', async ({ page }) => {
  await page.goto('/profile?tab=claims&q=a%26b#nonce');
  await signInButton(page).click();
  await localUserButton(page).click();
  await expectProfile(page, 'local.user', '/profile?tab=claims&q=a%26b#nonce');
});

test('a deep link to another origin is dropped for the profile', async ({ page, baseURL }) => {
  const otherOrigin = new URL(baseURL!).host.replace('localhost', 'other.localhost');
  await startSessionAt(page, 'hub', 'local.user');
  for (const start of ['http://', '//', '/\\', '/.//']) {
    await page.goto(`/login?${new URLSearchParams({ return_to: `${start}${otherOrigin}/` })}`);
    await expectProfile(page, 'local.user');
  }
});
