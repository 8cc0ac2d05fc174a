// The OpenID Foundation's relying party cases that need a key or a response of the test's own making.
// Those that the mock can send as faults are in e2e/faults/.
import { SignJWT, type JWTPayload } from 'jose';
import { expectProfile } from '../support/arrival.ts';
import { forgeIdToken, makeTestKey, serveJwks } from '../support/forged-tokens.ts';
import { expectRefused, FLOWS, HUB_OIDC, renewButton } from '../support/portal-pages.ts';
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

    test('refuses an HS256 token whose secret is the public key', async ({ page }) => {
      await serveJwks(page, [key.jwk]);
      await forgeIdToken(page, flow, signedWithPublicKeyAsSecret);
      await page.goto(login);
      await expectRefused(page, /RS256/);
    });

    test('refuses a sound signature that is not RS256', async ({ page }) => {
      await serveJwks(page, [pssKey.jwk]);
      await forgeIdToken(page, flow, (claims) => pssKey.sign(claims));
      await page.goto(login);
      await expectRefused(page, /RS256/);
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
