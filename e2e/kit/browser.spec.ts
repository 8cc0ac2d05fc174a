// What the fixture does to browser contexts.
import { expectExpenses, expectHubPortal, expectProfile } from '../support/arrival.ts';
import { chooseIdp, expectSignInPage, signInAt } from '../support/tenant-pages.ts';
import { expect, test } from '../support/test.ts';

const ADA = { username: 'ada', email: 'ada@acme.example', roles: ['Staff'] };

test('signIn needs no page, password or factor', async ({ page, launchpath }) => {
  await launchpath.signIn('mfa.user');
  await page.goto('/login');
  await expectProfile(page, 'mfa.user@acme.example');
  const notes = (await launchpath.trace()).flatMap((step) => step.notes);
  expect(notes).not.toContainEqual({ kind: 'login-ui' });
});

test.describe('in a hook that has no browser yet', () => {
  test.beforeEach(async ({ launchpath }) => {
    await launchpath.signIn('mfa.user');
    await launchpath.signIn('local.user');
  });

  test('the last signIn holds', async ({ page }) => {
    await page.goto('/login');
    await expectProfile(page, 'local.user@acme.example');
  });
});

test('a user who is added and changed signs in as changed', async ({ page, launchpath }) => {
  await launchpath.addUser(ADA);
  await launchpath.updateUser('ada', { department: 'Analytics' });
  await launchpath.signIn('ada');
  await page.goto('/login');
  await expectProfile(page, 'Analytics');
});

test('another context has its own session in the same sandbox', async ({ page, browser, launchpath }) => {
  await launchpath.addUser(ADA);
  await launchpath.signIn('local.user');
  await using context = await browser.newContext();
  await launchpath.signIn('ada', { context });
  const second = await context.newPage();
  await Promise.all([page.goto('/login'), second.goto('/login')]);
  await expectProfile(page, 'local.user@acme.example');
  await expectProfile(second, ADA.email);
});

test('a context is in the sandbox only once it joins', async ({ browser, launchpath }) => {
  await launchpath.addUser(ADA);
  await using context = await browser.newContext();
  const users = async () => (await context.request.get('/_mock/users')).text();
  expect(await users()).not.toContain(ADA.email);
  await launchpath.join(context);
  expect(await users()).toContain(ADA.email);
});

test('otp passes the second factor, by the clock of the sandbox', async ({ page, launchpath }) => {
  await launchpath.advanceClock(3600);
  await page.goto('/idp/hub/portal');
  await signInAt(page, 'hub', 'mfa.user');
  await page.locator('input[name=otp]').fill(await launchpath.otp('mfa.user'));
  await page.getByRole('button', { name: 'Continue', exact: true }).click();
  await expectHubPortal(page);
});

test('answerPush passes the second factor', async ({ page, launchpath }) => {
  await launchpath.updateUser('mfa.user', { mfa_devices: [{ type: 'OneLogin Protect' }] });
  await page.goto('/idp/hub/portal');
  await signInAt(page, 'hub', 'mfa.user');
  await expect(page.getByRole('status')).toContainText('A push was sent');
  expect(await launchpath.pushes()).toMatchObject([{ user: 'mfa.user' }]);
  await launchpath.answerPush('mfa.user', 'approve');
  await expectHubPortal(page);
});

test('an app from addApp signs in, in this sandbox alone', async ({ page, launchpath }) => {
  const redirect_uri = `${launchpath.url}/_mock/health`;
  await launchpath.addApp({ name: 'Added', oidc: { client_id: 'added', redirect_uris: [redirect_uri] } });
  await launchpath.signIn('local.user');
  const pkce = { code_challenge: 'c'.repeat(43), code_challenge_method: 'S256' };
  const query = { client_id: 'added', redirect_uri, response_type: 'code', scope: 'openid', ...pkce };
  const url = `${launchpath.url}/idp/hub/oidc/2/auth?${new URLSearchParams(query)}`;
  await page.goto(url);
  await expect(page).toHaveURL(/health\?code=/);
  expect((await fetch(url, { redirect: 'manual' })).status).toBe(400);
});

test('advanceClock ends a session', async ({ page, launchpath }) => {
  await launchpath.signIn('local.user');
  await page.goto('/idp/hub/portal');
  await expectHubPortal(page);
  await launchpath.advanceClock(30 * 24 * 3600);
  await page.reload();
  await expectSignInPage(page, 'hub');
});

for (const path of ['relay-state', 'initiate'] as const) {
  test(`the ${path} URL takes a user of the spoke to the app with no UI`, async ({ page, launchpath }) => {
    await launchpath.signIn('spoke.user', { tenant: 'spoke' });
    await page.goto(await launchpath.launchUrl(path, { app: 'Expenses' }));
    await expectExpenses(page, 'spoke.user@globex.example');
  });
}

test('the direct URL starts at the app', async ({ page, launchpath }) => {
  await launchpath.signIn('local.user');
  await page.goto(await launchpath.launchUrl('direct', { app: 'Expenses' }));
  await chooseIdp(page, 'Acme');
  await expectExpenses(page, 'local.user@acme.example');
});

test('the hub-tile URL opens the app from the hub', async ({ page, launchpath }) => {
  await launchpath.signIn('local.user');
  await page.goto(await launchpath.launchUrl('hub-tile', { app: 'Expenses' }));
  await expectExpenses(page, 'local.user@acme.example');
});

test('an armed fault bites once', async ({ page, launchpath }) => {
  await launchpath.signIn('local.user');
  await launchpath.armFault('access-denied');
  await page.goto('/login');
  await expect(page.getByRole('alert')).toContainText('access_denied');
  await page.goto('/login');
  await expectProfile(page, 'local.user@acme.example');
});
