import { readFile } from 'node:fs/promises';
import * as client from 'openid-client';
import { expectProfile } from '../support/arrival.ts';
import { inspect } from '../support/inspect.ts';
import { PASSWORD, signInAt } from '../support/tenant-pages.ts';
import { expect, test } from '../support/test.ts';
import { arrows, details, diagram, selected, traceDirectLaunch } from './trace-page.ts';

test('draws a four-party SAML launch on one screen, with details and a text form', async ({ page }) => {
  await page.setViewportSize({ width: 1280, height: 900 });
  await traceDirectLaunch(page);
  await expect(page.locator('.lane')).toHaveText([
    'Browser User',
    'Expenses App',
    'Acme Hub',
    'Globex Spoke',
  ]);
  await expect(arrows(page).first()).toBeInViewport();
  await expect(arrows(page).last()).toBeInViewport();

  await arrows(page, /Acme to Globex.*AuthnRequest/).click();
  await expect(details(page)).toContainText('Globex was chosen by its login button');
  await arrows(page, /Acme to Expenses.*SAML response/).click();
  await expect(details(page)).toContainText('was made just in time');
  await expect(details(page)).toContainText('<saml:Assertion');
  await arrows(page, /: Password\.$/).click();
  await expect(details(page)).toContainText('********');

  await page.getByRole('button', { name: 'Text' }).click();
  const lines = page.getByRole('list', { name: 'Steps' }).getByRole('listitem');
  await expect(lines.filter({ hasText: 'via the browser' })).toHaveText([
    /^Expenses to Acme.*AuthnRequest/,
    /^Acme to Globex.*AuthnRequest/,
    /^Globex to Acme.*SAML response/,
    /^Acme to Expenses.*SAML response/,
  ]);
});

test('is one tab stop, and moves by arrow keys, Home and End', async ({ page }) => {
  await traceDirectLaunch(page);
  await page.getByRole('button', { name: 'Text' }).press('Tab');
  await expect(diagram(page)).toBeFocused();
  const last = await arrows(page).count();
  const moves = [
    ['Home', 1],
    ['ArrowUp', 1],
    ['ArrowDown', 2],
    ['End', last],
    ['ArrowUp', last - 1],
  ] as const;
  for (const [key, number] of moves) {
    await page.keyboard.press(key);
    await expect(selected(page)).toHaveAccessibleName(new RegExp(`^${number}\\. `));
    await expect(selected(page)).toBeInViewport();
    await expect(details(page).getByRole('heading', { level: 3 })).toContainText(`${number}.`);
  }
  await page.keyboard.press('Tab');
  await expect(details(page)).toBeFocused();
});

test('exports Mermaid and JSON, with the password masked', async ({ page, context, launchpath }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await traceDirectLaunch(page);
  const texts = [];
  for (const format of ['Mermaid', 'JSON']) {
    const download = page.waitForEvent('download');
    await page.getByRole('button', { name: `Download ${format}` }).click();
    texts.push(await readFile(await (await download).path(), 'utf8'));
    await page.getByRole('button', { name: `Copy ${format}` }).click();
    await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(texts.at(-1));
  }
  expect(texts[0]).toMatch(/^sequenceDiagram\n[^]*participant p3 as Globex[^]*p0->>p3: AuthnRequest/);
  expect(JSON.parse(texts[1]!)).toEqual(await launchpath.trace());
  expect(texts.join()).not.toContain(PASSWORD);
});

test("puts the Portal's calls in its own lane, and decodes its ID token", async ({ page, launchpath }) => {
  await page.goto(await launchpath.launchUrl('initiate', { app: 'Portal', idp: 'social' }));
  await signInAt(page, 'social', 'social.user');
  await expectProfile(page, 'social.user');
  await page.goto('/trace');
  await expect(page.locator('.lane strong')).toHaveText(['Browser', 'Portal', 'Acme', 'Social']);
  await expect(arrows(page, 'Acme to Social, back channel: code → tokens')).toHaveCount(1);
  await arrows(page, 'Portal to Acme, back channel: code → tokens').click();
  await expect(details(page)).toContainText('"aud": "portal"');
});

test('draws an outside OIDC app, and the error that it is sent by redirect', async ({
  page,
  request,
  launchpath,
}) => {
  const config = await client.discovery(
    new URL(`${launchpath.url}/idp/hub/oidc/2`),
    'server-app',
    undefined,
    client.ClientSecretBasic('server-app-secret'),
    { execute: [client.allowInsecureRequests] },
  );
  const url = client.buildAuthorizationUrl(config, {
    redirect_uri: 'http://localhost:8080/callback',
    scope: 'openid',
    prompt: 'none',
  });
  // The redirect is read, not followed: nothing of this test listens there.
  const authorize = (using = request) =>
    using.get(url.href, { maxRedirects: 0, headers: launchpath.headers });
  await authorize();
  await launchpath.signIn('local.user');
  await client.authorizationCodeGrant(config, new URL((await authorize(page.request)).headers().location!));

  await page.goto('/trace');
  await expect(page.locator('.lane strong')).toHaveText(['Browser', 'Server app', 'Acme']);
  await expect(page.locator('.arrow-name')).toHaveText([
    'Authorization request',
    'Error response',
    'Authorization request',
    'Authorization code',
    'code → tokens',
  ]);
  await expect(selected(page)).toHaveAccessibleName(/Acme to Server app.*login_required.*Failed/);
});

test('selects a failed step, and says its cause and what to change', async ({ page, launchpath }) => {
  await launchpath.signIn('local.user');
  await page.goto('/idp/hub/start/1008');
  await page.goto('/idp/hub/portal');
  await page.goto('/trace');
  await expect(selected(page)).toContainText('✕ failed');
  await expect(details(page)).toContainText('local.user is not granted Payroll');
  await expect(details(page)).toContainText('What to change. Sign in as a user with one of those roles');
});

test('is accessible when empty, at a failure and at a SAML response', async ({ page, launchpath }) => {
  await page.goto('/trace');
  await expect(page.getByText('No requests yet')).toBeVisible();
  await inspect(page, 'trace-empty');
  await launchpath.signIn('local.user');
  await page.goto('/idp/hub/start/1004');
  await page.waitForURL('/sp/expenses/');
  await page.goto('/idp/hub/start/1008');
  await page.goto('/trace');
  await expect(selected(page)).toContainText('failed');
  await inspect(page, 'trace-failure');
  await arrows(page, 'SAML response').click();
  await inspect(page, 'trace-saml');
});

test('shows what a hook did, and the fault that spoiled a response', async ({ page, launchpath }) => {
  const hook =
    "exports.handler = async ({ user }) => { console.log('seen by the hook'); return { success: true, user }; }";
  await page.request.post('/idp/hub/api/2/hooks', {
    headers: { authorization: `bearer ${await launchpath.apiToken()}` },
    data: { type: 'pre-authentication', disabled: false, function: btoa(hook) },
  });
  await launchpath.armFault('saml-bad-signature');
  await page.goto('/idp/hub/start/1004');
  await signInAt(page, 'hub', 'local.user');
  await page.waitForURL('/sp/expenses/acs');
  await page.goto('/trace');
  await expect(selected(page)).toHaveAccessibleName(/Expenses to Browser.*Failed.*signature/i);
  await arrows(page, 'Acme to Expenses').click();
  await expect(details(page)).toContainText('The fault saml-bad-signature was applied');
  await arrows(page, 'hook allowed the sign-in').click();
  await details(page).getByText('Its context, result and log').click();
  await expect(details(page).getByText('seen by the hook')).toBeVisible();
});
