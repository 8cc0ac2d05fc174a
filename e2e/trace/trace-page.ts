import type { Page } from '@playwright/test';
import { expectExpenses } from '../support/arrival.ts';
import { chooseIdp, signInAt } from '../support/tenant-pages.ts';

export const diagram = (page: Page) => page.getByRole('listbox', { name: /sequence diagram/ });
export const arrows = (page: Page, name?: string | RegExp) => diagram(page).getByRole('option', { name });
export const selected = (page: Page) => diagram(page).getByRole('option', { selected: true });
export const details = (page: Page) => page.getByRole('region', { name: 'Selected step' });

/** The longest path, by a user whom the hub has to provision. */
export async function traceDirectLaunch(page: Page) {
  await page.goto('/sp/expenses/');
  await chooseIdp(page, 'Acme');
  await chooseIdp(page, 'Globex');
  await signInAt(page, 'spoke', 'new.user');
  await expectExpenses(page, 'new.user@globex.example');
  await page.goto('/trace');
}
