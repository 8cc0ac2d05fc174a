import { enterIdentifier } from '../support/tenant-pages.ts';
import { expect, test } from '../support/test.ts';
import {
  button,
  choose,
  clickThrough,
  directions,
  launch,
  launchButton,
  outcome,
  returnFrom,
  returnFromApp,
  row,
  runSpokeLink,
} from './lab.ts';

test('the link is explained, and copied whole', async ({ page, context, launchpath }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.goto('./');
  await row(page, 'Initiate URL').getByRole('button', { name: 'Try it' }).click();
  await expect(page.getByRole('radio', { name: 'Initiate URL' })).toBeFocused();
  await expect(page.getByText('Names Globex, by its issuer')).toBeVisible();
  await button(page, 'Copy the link').click();
  await expect(button(page, 'Copied the link')).toBeVisible();
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(
    await launchpath.launchUrl('initiate', { app: 'Expenses' }),
  );
});

test('each choice that cannot work offers one that can', async ({ page, launchpath }) => {
  await launchpath.addUser({ email: 'stray@elsewhere.example', username: 'stray' }, { tenant: 'partner' });
  await page.goto('./');
  for (const [wanted, cause, offer] of [
    [{ path: 'Spoke link', idp: 'Initech' }, 'only a whole URL', 'Use the initiate URL'],
    [{ path: 'Hub tile', user: 'stray' }, 'has no login button', 'Use the initiate URL'],
    [{ idp: 'Acme' }, 'needs a Trusted IdP', 'Use the hub tile'],
    [{ app: 'Server app' }, 'has no login_url', 'Use the direct link'],
  ] as const) {
    await choose(page, wanted);
    await expect(page.getByRole('alert')).toContainText(cause);
    await expect(launchButton(page)).toHaveCount(0);
    await button(page, offer).click();
    await expect(launchButton(page)).toBeVisible();
  }
});

test('a spoke with no login button is reached by the email in the directions', async ({ page }) => {
  await page.goto('./');
  await choose(page, { path: 'Hub tile', idp: 'Initech' });
  await expect(directions(page)).toContainText('At Acme, enter partner.user@initech.example');
  await launch(page);
  await enterIdentifier(page, 'partner.user@initech.example');
  await clickThrough(page, 'partner.user');
  await returnFromApp(page);
  await expect(outcome(page)).toContainText('partner.user signed in at Initech');
});

test('a launch to every other kind of demo app is seen to arrive', async ({ page }) => {
  await page.goto('./');
  for (const app of ['Intranet', 'Timesheets', 'Reports', 'Discovery']) {
    await launch(page, { path: 'Hub tile', idp: 'Acme', app });
    await clickThrough(page, 'local.user');
    await returnFromApp(page);
    await expect(outcome(page)).toContainText(`local.user signed in at Acme and reached ${app}`);
  }
});

test('a clean slate forgets provisioned users', async ({ page, launchpath }) => {
  const emails = async () => (await launchpath.users()).map(({ email }) => email);
  await page.goto('./');
  await runSpokeLink(page, 'new.user');
  expect(await emails()).toContain('new.user@globex.example');
  await launch(page);
  await returnFrom(page, 'Sign in to Globex');
  expect(await emails()).not.toContain('new.user@globex.example');
});

test('a mock that does not answer is named, on arrival and at a launch', async ({ page }) => {
  await page.route('**/_mock/lab', (route) => route.abort());
  await page.goto('./');
  await expect(page.getByRole('alert')).toContainText('The mock did not answer');
  await page.unrouteAll();
  await page.route('**/_mock/sessions', (route) => route.abort(), { times: 1 });
  await clickThrough(page, 'Try again', 'Launch Expenses');
  await expect(page.getByRole('alert')).toContainText('could not be reached');
  await clickThrough(page, 'Try again');
  await expect(button(page, 'Sign in with Acme')).toBeVisible();
});

test('with storage blocked, the lab says what is lost and still launches', async ({ page }) => {
  await page.addInitScript(() =>
    Object.defineProperty(window, 'sessionStorage', {
      get() {
        throw new DOMException('Blocked', 'SecurityError');
      },
    }),
  );
  await page.goto('./');
  await expect(page.getByText('does not let the lab store anything')).toBeVisible();
  await launch(page, { path: 'Spoke link' });
  await expect(button(page, 'spoke.user')).toBeVisible();
});
