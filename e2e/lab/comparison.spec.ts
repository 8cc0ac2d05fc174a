import { recordJourney } from '../support/journey.ts';
import { enterIdentifier, enterPassword } from '../support/tenant-pages.ts';
import { expect, test } from '../support/test.ts';
import {
  button,
  cleanSlate,
  clickThrough,
  figuresOf,
  launch,
  outcome,
  returnFrom,
  returnFromApp,
  row,
  runSpokeLink,
} from './lab.ts';

test.beforeEach(({ page }) => page.goto('./'));

const RUNS = [
  { path: 'Direct link', clicks: ['Sign in with Acme', 'Sign in with Globex', 'spoke.user'] },
  { path: 'Hub tile', clicks: ['Sign in with Globex', 'spoke.user'] },
  { path: 'Spoke link', clicks: ['spoke.user'] },
  { path: 'Initiate URL', clicks: ['spoke.user'] },
  { path: 'Hub tile', idp: 'Acme', clicks: ['local.user'] },
  {
    path: 'Direct link',
    idp: 'Social',
    app: 'Wiki',
    clicks: ['Sign in with Acme', 'Sign in with Social', 'social.user'],
  },
];

for (const { clicks, ...wanted } of RUNS) {
  test(`the table agrees with the browser's requests: ${Object.values(wanted).join(', ')}`, async ({
    page,
  }) => {
    const cost = recordJourney(page);
    await launch(page, wanted);
    await clickThrough(page, ...clicks);
    await returnFromApp(page);
    expect(await figuresOf(page, wanted.path)).toEqual(await cost());
  });
}

test('the diagram tags as a discovery only what the table counts as one', async ({ page }) => {
  const tags = (text: string) => page.getByRole('listbox').getByText(text, { exact: true });
  await launch(page, { path: 'Initiate URL' });
  await clickThrough(page, 'spoke.user');
  await returnFromApp(page);
  await expect(tags('IdP known')).toHaveCount(1);
  await expect(tags('discovery')).toHaveCount(0);

  await launch(page, { path: 'Direct link' });
  await clickThrough(page, 'Sign in with Acme', 'Sign in with Globex', 'spoke.user');
  await returnFromApp(page);
  await expect(tags('discovery')).toHaveCount((await figuresOf(page, 'Direct link')).discoveries);
  await expect(tags('IdP known')).toHaveCount(0);
});

test('a row names who really signed in, and a wrong password does not spoil it', async ({ page }) => {
  await launch(page, { path: 'Hub tile', idp: 'Social' });
  await enterIdentifier(page, 'local.user');
  await enterPassword(page, 'wrong');
  await expect(page.getByRole('alert')).toBeVisible();
  await enterPassword(page);
  await returnFromApp(page);
  await expect(row(page, 'Hub tile')).toContainText('local.user at Acme, to Expenses');
  await runSpokeLink(page);
  await expect(page.getByText('compare them with care')).toBeVisible();
});

test('Back from an unfinished launch shows it, and it is not counted', async ({ page }) => {
  await launch(page, { path: 'Spoke link' });
  await button(page, 'spoke.user').waitFor();
  await page.goBack();
  await expect(outcome(page)).toContainText('You came back before the sign-in reached Expenses');
  await expect(outcome(page)).toBeInViewport();
  await expect(row(page, 'Spoke link')).toContainText('Not counted: it was not finished');
});

// Playwright's browser has no back/forward cache. A 204 leaves the page as that cache would keep it.
test('a page that comes back from the cache shows the launch too', async ({ page }) => {
  await page.route('**/sp/expenses/', (route) => route.fulfill({ status: 204 }));
  await Promise.all([page.waitForRequest('**/sp/expenses/'), launch(page)]);
  await page.evaluate(() => dispatchEvent(new PageTransitionEvent('pageshow', { persisted: true })));
  await expect(outcome(page)).toContainText('No sign-in reached the mock');
});

test('a refused launch gives its cause, and is not counted', async ({ page }) => {
  await launch(page, { path: 'Spoke link', app: 'Payroll' });
  await clickThrough(page, 'spoke.user');
  await returnFrom(page, 'is not granted');
  await expect(outcome(page)).toContainText('spoke.user is not granted Payroll');
  await expect(row(page, 'Spoke link')).toContainText('Not counted: it was refused');
});

test('a launch on an earlier session is not counted, and leaves a fair row alone', async ({ page }) => {
  await runSpokeLink(page);
  const fair = await figuresOf(page, 'Spoke link');
  await cleanSlate(page).uncheck();
  for (const path of ['Spoke link', 'Initiate URL', 'Hub tile', 'Direct link']) {
    await launch(page, { path });
    await returnFromApp(page);
    await expect(outcome(page)).toContainText(/session.*does not count/);
  }
  await expect(row(page, 'Direct link')).toContainText('you were signed in already');
  expect(await figuresOf(page, 'Spoke link')).toEqual(fair);
});

test("the Portal's own sign-in page is owned up to", async ({ page }) => {
  await launch(page, { idp: 'Acme', app: 'Portal' });
  await clickThrough(page, 'Sign in', 'local.user');
  await returnFrom(page, 'local.user@acme.example');
  await expect(row(page, 'Direct link')).toContainText('Portal’s own sign-in page is not in the trace');
});

test('a launch that goes round the hub is not counted', async ({ page }) => {
  await launch(page, { app: 'Discovery' });
  await clickThrough(page, 'Sign in with Globex', 'spoke.user');
  await returnFromApp(page);
  await expect(row(page, 'Direct link')).toContainText('it did not go through the hub');
});

test('a launch that a reset cut short says so', async ({ page, launchpath }) => {
  await launch(page, { path: 'Spoke link' });
  await button(page, 'spoke.user').waitFor();
  await launchpath.reset();
  await returnFrom(page, 'Sign in to Globex');
  await expect(outcome(page)).toContainText('reset or restarted');
});
