// The OpenID Foundation's relying party cases, for the Basic and Implicit profiles, and a few more.
import type { Page } from '@playwright/test';
import { SignJWT, UnsecuredJWT, type JWTPayload } from 'jose';
import { expectProfile } from '../support/arrival.ts';
import { editCallback, forgeIdToken, makeTestKey, serveJwks } from '../support/forged-tokens.ts';
import { FLOWS, HUB_OIDC, JWT, readStorage, renewButton, tryAgain } from '../support/portal-pages.ts';
import { startSessionAt } from '../support/tenant-pages.ts';
import { expect, test } from '../support/test.ts';

const [key, otherKey, pssKey] = await Promise.all([
  makeTestKey('one'),
  makeTestKey('two'),
  makeTestKey('one', 'PS256'),
]);

type Forgery = [what: string, forge: (claims: JWTPayload) => string | Promise<string>, cause: RegExp];

const signedWith = (changes: JWTPayload) => (claims: JWTPayload) => key.sign({ ...claims, ...changes });
const signedWithPublicKeyAsSecret = (claims: JWTPayload) =>
  new SignJWT(claims).setProtectedHeader({ alg: 'HS256', kid: 'one' }).sign(Buffer.from(key.jwk.n!));

const FORGERIES: Forgery[] = [
  ['another issuer', signedWith({ iss: 'https://stranger.example' }), /stranger\.example/],
  ['another audience', signedWith({ aud: 'another-app' }), /another-app/],
  ['no sub', signedWith({ sub: undefined }), /\bsub\b/],
  ['no iat', signedWith({ iat: undefined }), /\biat\b/],
  ['no exp', signedWith({ exp: undefined }), /\bexp\b/],
  ['an exp in the past', (claims) => key.sign({ ...claims, exp: claims.iat! - 3600 }), /expired/i],
  ['another nonce', signedWith({ nonce: 'another' }), /nonce/],
  ['no nonce', signedWith({ nonce: undefined }), /nonce/],
  ["another key's signature", (claims) => otherKey.sign(claims, { kid: 'one' }), /signature/],
  ['alg none', (claims) => new UnsecuredJWT(claims).encode(), /RS256/],
  ['alg HS256', signedWithPublicKeyAsSecret, /RS256/],
];

const IMPLICIT_FORGERIES: Forgery[] = [
  ['a wrong at_hash', signedWith({ at_hash: 'AAAAAAAAAAAAAAAAAAAAAA' }), /at_hash/],
  ['no at_hash', signedWith({ at_hash: undefined }), /at_hash/],
];

async function expectRefused(page: Page, cause: RegExp) {
  await expect(page.getByRole('alert')).toContainText(cause);
  await expect(tryAgain(page)).toBeVisible();
  await expect(page).toHaveURL('/auth');
  expect(JSON.stringify(await readStorage(page))).not.toMatch(JWT);
}

test.beforeEach(({ page }) => startSessionAt(page, 'hub', 'local.user'));

for (const flow of FLOWS) {
  test.describe(flow, () => {
    const login = `/login?flow=${flow}`;

    test('accepts a token that is signed again and otherwise sound', async ({ page }) => {
      await serveJwks(page, [otherKey.jwk, key.jwk]);
      await forgeIdToken(page, flow, signedWith({ proof: 'signed by the test' }));
      await page.goto(login);
      await expectProfile(page, 'signed by the test');
    });

    for (const [what, forge, cause] of [...FORGERIES, ...(flow === 'implicit' ? IMPLICIT_FORGERIES : [])]) {
      test(`refuses a token with ${what}`, async ({ page }) => {
        await serveJwks(page, [key.jwk]);
        await forgeIdToken(page, flow, forge);
        await page.goto(login);
        await expectRefused(page, cause);
      });
    }

    test('refuses a sound signature that is not RS256', async ({ page }) => {
      await serveJwks(page, [pssKey.jwk]);
      await forgeIdToken(page, flow, (claims) => pssKey.sign(claims));
      await page.goto(login);
      await expectRefused(page, /RS256/);
    });

    test('refuses another state', async ({ page }) => {
      await editCallback(page, (params) => params.set('state', 'another'));
      await page.goto(login);
      await expectRefused(page, /state/);
    });

    test('accepts a token with no kid, by the only key', async ({ page }) => {
      await serveJwks(page, [{ ...key.jwk, kid: undefined }]);
      await forgeIdToken(page, flow, (claims) => key.sign(claims, {}));
      await page.goto(login);
      await expectProfile(page, 'local.user');
    });

    test('refuses a token with no kid that none of several keys signed', async ({ page }) => {
      await serveJwks(page, [otherKey.jwk, { ...pssKey.jwk, kid: 'three' }]);
      await forgeIdToken(page, flow, (claims) => key.sign(claims, {}));
      await page.goto(login);
      await expectRefused(page, /kid|signature/);
    });

    test('fetches the keys again for an unknown kid', async ({ page }) => {
      await serveJwks(page, [otherKey.jwk], [otherKey.jwk, key.jwk]);
      await forgeIdToken(page, flow, signedWith({}));
      await page.goto(login);
      await expectProfile(page, 'local.user');
    });

    test('gives up on an unknown kid after one more fetch', async ({ page }) => {
      const served = await serveJwks(page, [otherKey.jwk]);
      await forgeIdToken(page, flow, signedWith({}));
      await page.goto(login);
      await expectRefused(page, /kid|key/);
      expect(served.count).toBe(2);
    });

    test('shows nothing from userinfo that is about someone else', async ({ page }) => {
      await page.route(HUB_OIDC.userinfo, (route) =>
        route.fulfill({ json: { sub: '999', title: 'Impostor', nickname: 'Impostor' } }),
      );
      await page.goto(login);
      await expectProfile(page, 'Developer');
      await expect(page.getByRole('main')).not.toContainText('Impostor');
    });
  });
}

for (const [what, forge, cause] of [
  ['for another user', signedWith({ sub: '999', preferred_username: 'impostor' }), /\bsub\b/],
  [
    "with another key's signature",
    (claims) => otherKey.sign({ ...claims, preferred_username: 'impostor' }, { kid: 'one' }),
    /signature/,
  ],
] satisfies Forgery[]) {
  test(`refuses a renewed token ${what}`, async ({ page }) => {
    await serveJwks(page, [key.jwk]);
    await forgeIdToken(page, 'pkce', signedWith({}));
    await page.goto('/login');
    await expectProfile(page, 'local.user');

    await forgeIdToken(page, 'pkce', forge);
    await renewButton(page).click();
    await expect(page.getByRole('alert')).toContainText(cause);
    await expect(page.getByRole('main')).not.toContainText('impostor');
  });
}
