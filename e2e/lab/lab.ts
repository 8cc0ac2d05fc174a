// The lab, driven as a person would. URLs are relative, so that it may be served under a sub-path.
import { expect, type Page } from '@playwright/test';

export const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
export const outcome = (page: Page) => page.getByRole('region', { name: 'Outcome' });
export const directions = (page: Page) => page.getByRole('list', { name: 'What to do' });
export const launchButton = (page: Page) => page.getByRole('button', { name: /^Launch / });
export const cleanSlate = (page: Page) => page.getByRole('checkbox', { name: 'From a clean slate' });
export const row = (page: Page, path: string) =>
  page.getByRole('table', { name: 'How the paths compare' }).getByRole('row', { name: path });

interface Wanted {
  path?: string;
  idp?: string;
  user?: string;
  app?: string;
}

export async function choose(page: Page, { path, idp, user, app }: Wanted) {
  if (path) await page.getByRole('radio', { name: path }).check();
  for (const [label, text] of Object.entries({ 'Identity provider': idp, User: user, 'Target app': app })) {
    if (!text) continue;
    const menu = page.getByRole('combobox', { name: label, exact: true });
    await menu.selectOption({ label: await menu.getByRole('option', { name: text }).innerText() });
  }
}

export async function launch(page: Page, wanted: Wanted = {}) {
  await choose(page, wanted);
  await launchButton(page).click();
}

export async function clickThrough(page: Page, ...names: string[]) {
  for (const name of names) await button(page, name).click();
}

/** Waits for the page that says `text`, since those on the way lead back to the lab too. */
export async function returnFrom(page: Page, text: string) {
  await expect(page.getByRole('main')).toContainText(text);
  await page.getByRole('link', { name: 'Back to the lab' }).click();
  await expect(outcome(page)).toBeVisible();
}

export const returnFromApp = (page: Page) => returnFrom(page, 'signed in as');

/** The shortest whole launch: the spoke's link, to Expenses. */
export async function runSpokeLink(page: Page, user = 'spoke.user') {
  await launch(page, { path: 'Spoke link', idp: 'Globex', user });
  await clickThrough(page, user);
  await returnFromApp(page);
}

export async function figuresOf(page: Page, path: string) {
  const cells = row(page, path).getByRole('cell');
  await expect(cells).toHaveCount(4);
  const [loginUis, discoveries, samlRequests, samlResponses] = (await cells.allInnerTexts()).map(Number);
  return { loginUis, discoveries, samlRequests, samlResponses };
}

export const openSwitches = (page: Page) => page.getByRole('heading', { name: 'Switches' }).click();

/** A switch shows its new state only once the mock has it. */
export async function flip(page: Page, name: string, checked: boolean) {
  const box = page.getByRole('checkbox', { name });
  await box.click();
  await expect(box).toBeChecked({ checked });
}
