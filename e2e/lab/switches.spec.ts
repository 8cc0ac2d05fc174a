import { enterIdentifier } from '../support/tenant-pages.ts';
import { expect, test } from '../support/test.ts';
import {
  button,
  choose,
  cleanSlate,
  clickThrough,
  directions,
  figuresOf,
  flip,
  launch,
  openSwitches,
  outcome,
  returnFrom,
  returnFromApp,
  row,
  runSpokeLink,
} from './lab.ts';

test.beforeEach(async ({ page }) => {
  await page.goto('./');
  await openSwitches(page);
});

test("a default IdP takes the hub's page away, and outlives a clean slate", async ({ page }) => {
  await flip(page, 'Default: Globex', true);
  await choose(page, { path: 'Hub tile', idp: 'Social' });
  await expect(page.getByRole('alert')).toContainText('Globex is the default IdP');
  await clickThrough(page, 'Sign in at Globex', 'Launch Expenses', 'spoke.user');
  await returnFromApp(page);
  expect(await figuresOf(page, 'Hub tile')).toMatchObject({ loginUis: 1, discoveries: 0 });
  await expect(row(page, 'Hub tile')).toContainText('With a default IdP');
});

test('the spoke knows the user only while the hint is sent', async ({ page }) => {
  await choose(page, { path: 'Initiate URL' });
  await page.getByRole('checkbox', { name: 'Name the user in the link' }).check();
  await launch(page);
  await expect(page.getByLabel('Password')).toBeVisible();
  await returnFrom(page, 'spoke.user@globex.example');
  await openSwitches(page);
  await flip(page, 'Send hint: Globex', false);
  await launch(page);
  await expect(page.getByLabel('Username or email')).toBeVisible();
});

test('with JIT off, a new user has no account', async ({ page }) => {
  await flip(page, 'JIT: Globex', false);
  await launch(page, { path: 'Spoke link', user: 'new.user' });
  await clickThrough(page, 'new.user');
  await returnFrom(page, 'No account');
  await expect(outcome(page)).toContainText('has no account at Acme');
});

test('an armed fault bites, and a disarmed one does not', async ({ page }) => {
  const arm = async () => {
    await page.getByLabel('Fault to arm').selectOption('saml-bad-signature');
    await clickThrough(page, 'Arm');
    await expect(page.getByText('Armed: saml-bad-signature')).toBeVisible();
  };
  await arm();
  await launch(page, { path: 'Spoke link' });
  await clickThrough(page, 'spoke.user');
  await returnFrom(page, 'signature');
  await expect(outcome(page)).toContainText('The fault saml-bad-signature was applied');
  await openSwitches(page);
  await arm();
  await clickThrough(page, 'Disarm');
  await expect(page.getByText('None is armed')).toBeVisible();
  await runSpokeLink(page);
  await expect(outcome(page)).not.toContainText('fault');
});

test('a failed sign-in at the Portal leads back to the lab', async ({ page }) => {
  await page.getByLabel('Fault to arm').selectOption('id-token-wrong-issuer');
  await clickThrough(page, 'Arm');
  await launch(page, { path: 'Spoke link', app: 'Portal' });
  await clickThrough(page, 'spoke.user');
  await returnFrom(page, 'The ID token was refused');
  await expect(row(page, 'Spoke link')).toContainText('Not counted: a fault was applied');
});

test('a day on the clock ends the sessions', async ({ page }) => {
  await runSpokeLink(page);
  await openSwitches(page);
  await clickThrough(page, '+1 day');
  await expect(page.getByText('The mock is 1 day ahead')).toBeVisible();
  await cleanSlate(page).uncheck();
  await launch(page);
  await returnFrom(page, 'Sign in to Globex');
  await openSwitches(page);
  await clickThrough(page, 'Real time');
  await expect(page.getByText('The mock is on time')).toBeVisible();
});

test('the sample hook turns a new user away', async ({ page }) => {
  await expect(page.getByRole('region', { name: 'Hook' })).toContainText('exports.handler');
  await flip(page, 'Run this pre-authentication hook', true);
  await choose(page, { path: 'Hub tile', user: 'new.user' });
  await expect(directions(page)).toContainText('enter new.user@globex.example');
  await launch(page);
  await enterIdentifier(page, 'new.user@globex.example');
  await returnFrom(page, 'Access denied');
  await expect(outcome(page)).toContainText('The hook returned success: false');
});

test("the inbox, in a second tab, has the code for the first tab's launch", async ({ page, context }) => {
  await launch(page, { path: 'Hub tile', idp: 'Acme', user: 'mfa.user' });
  await button(page, 'mfa.user').click();
  const second = await context.newPage();
  await second.goto('./');
  await openSwitches(second);
  await button(page, 'Use OneLogin OTP SMS').click();
  await expect(page.getByText('A code was sent')).toBeVisible();
  await button(second, 'Check for messages').click();
  const code = await second.getByRole('region', { name: 'SMS inbox' }).getByRole('code').innerText();
  await page.getByLabel('Security code').fill(code);
  await clickThrough(page, 'Continue');
  await returnFromApp(page);
  await expect(outcome(page)).toContainText('mfa.user signed in at Acme');
});

test('reset undoes the switches and empties the table', async ({ page }) => {
  await flip(page, 'JIT: Globex', false);
  await runSpokeLink(page);
  await openSwitches(page);
  await clickThrough(page, 'Reset everything');
  await expect(page.getByRole('checkbox', { name: 'JIT: Globex' })).toBeChecked();
  await expect(row(page, 'Spoke link')).toContainText('Not run yet');
  await expect(outcome(page)).toHaveCount(0);
});
