import type { Page } from '@playwright/test';
import { expectExpenses, expectProfile } from '../support/arrival.ts';
import { signInButton } from '../support/portal-pages.ts';
import { chooseIdp, expectSignInPage, signInAt } from '../support/tenant-pages.ts';
import { expect, test } from '../support/test.ts';

const CARDS = [
  { title: 'Direct link', username: 'spoke.user', asks: ['app', 'hub'] },
  { title: 'Hub tile', username: 'spoke.user', asks: ['hub'] },
  { title: 'Spoke link with RelayState', username: 'spoke.user', asks: [] },
  { title: 'Hub initiate URL', username: 'new.user', asks: [] },
];

const card = (page: Page, title: string) => page.getByRole('article', { name: title });
const cleanSlate = (page: Page) => page.getByRole('button', { name: 'Start from a clean slate' });

for (const { title, username, asks } of CARDS) {
  test(`the card "${title}" leads to the profile of the user that it names`, async ({ page }) => {
    await page.goto('/');
    await expect(card(page, title)).toContainText('When to use it');
    await expect(card(page, title)).toContainText(`Sign in as ${username}`);
    await card(page, title).getByRole('link', { name: 'Open Portal' }).click();
    if (asks.includes('app')) await signInButton(page).click();
    if (asks.includes('hub')) await chooseIdp(page, 'Globex');
    await signInAt(page, 'spoke', username);
    await expectProfile(page, `${username}@globex.example`);
  });

  test(`the card "${title}" leads to Expenses`, async ({ page }) => {
    await page.goto('/');
    await card(page, title).getByRole('link', { name: 'Open Expenses' }).click();
    if (asks.includes('app')) await chooseIdp(page, 'Acme');
    if (asks.includes('hub')) await chooseIdp(page, 'Globex');
    await page.getByRole('button', { name: username }).click();
    await expectExpenses(page, `${username}@globex.example`);
  });
}

test('a clean slate signs out of the portal, the hub and the spoke', async ({ page }) => {
  await page.goto('/');
  await card(page, 'Spoke link').getByRole('link', { name: 'Open Portal' }).click();
  await signInAt(page, 'spoke', 'spoke.user');
  await expectProfile(page, 'spoke.user');

  await page.goto('/');
  await cleanSlate(page).click();
  await expect(page.getByRole('status')).toContainText('signed out everywhere');

  await card(page, 'Direct link').getByRole('link', { name: 'Open Portal' }).click();
  await signInButton(page).click();
  await chooseIdp(page, 'Globex');
  await expectSignInPage(page, 'spoke');
});

test('a clean slate that fails says so', async ({ page }) => {
  await page.route('/_mock/reset', (route) => route.abort());
  await page.goto('/');
  await cleanSlate(page).click();
  await expect(page.getByRole('alert')).toContainText('could not be reached');
});
