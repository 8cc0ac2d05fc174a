import { type BrowserContext, expect, type Page, type Request } from '@playwright/test';
import { expectProfile } from './arrival.ts';
import { paramsOf } from './journey.ts';
import { control } from './tenant-pages.ts';

export const FLOWS = ['pkce', 'implicit'] as const;
export type Flow = (typeof FLOWS)[number];

export const HUB_OIDC = {
  discovery: '**/idp/hub/oidc/2/.well-known/openid-configuration',
  authorize: '**/idp/hub/oidc/2/auth?*',
  token: '**/idp/hub/oidc/2/token',
  jwks: '**/idp/hub/oidc/2/certs',
  userinfo: '**/idp/hub/oidc/2/me',
  logout: '**/idp/hub/oidc/2/logout?*',
};

export const signInButton = (page: Page) =>
  page.getByRole('main').getByRole('button', { name: 'Sign in', exact: true });
export const signOutButton = (page: Page) => page.getByRole('button', { name: 'Sign out' });
export const renewButton = (page: Page) => page.getByRole('button', { name: 'Renew now' });
export const tryAgain = (page: Page) => control(page, 'Try again');
export const localUserButton = (page: Page) => page.getByRole('button', { name: 'local.user' });

/** Signs in to the portal as local.user, in a browser that has no session at the hub. */
export async function signIn(page: Page, flow: Flow = 'pkce') {
  await page.goto(`./login?flow=${flow}`);
  await localUserButton(page).click();
  await expectProfile(page, 'local.user');
}

export async function signInAndKeep(page: Page) {
  await page.goto('./profile');
  await page.getByRole('checkbox', { name: 'Keep me signed in' }).check();
  await signInButton(page).click();
  await localUserButton(page).click();
  await expectProfile(page, 'local.user');
}

export async function openTab(context: BrowserContext, path: string) {
  const tab = await context.newPage();
  await tab.goto(path);
  return tab;
}

/** A live list of the parameters of every request, from any tab, whose path ends in `ending`. */
export function recordRequests(context: BrowserContext, ending: string) {
  const seen: Record<string, string>[] = [];
  context.on('request', (request: Request) => {
    if (new URL(request.url()).pathname.endsWith(ending)) seen.push(Object.fromEntries(paramsOf(request)));
  });
  return seen;
}

/** The URL, with its fragment, that the provider next sends the browser back to. */
export async function nextCallbackUrl(page: Page) {
  const response = await page.waitForResponse(
    (candidate) =>
      /\/auth[?#].*state=/.test(candidate.headers().location ?? '') &&
      !candidate.headers().location!.includes('/idp/'),
  );
  return response.headers().location!;
}

export function readStorage(page: Page) {
  return page.evaluate(() => ({
    session: Object.values(sessionStorage).join('\n'),
    local: Object.values(localStorage).join('\n'),
  }));
}

/** Every URL that the tab's Back and Forward buttons can reach. */
export async function readHistory(page: Page) {
  const devtools = await page.context().newCDPSession(page);
  const { entries } = await devtools.send('Page.getNavigationHistory');
  return entries.map((entry) => entry.url);
}

export const JWT = /eyJ[\w-]+\.eyJ[\w-]+\./;

/** The portal names the cause, offers another try, and keeps no token. */
export async function expectRefused(page: Page, cause: RegExp) {
  await expect(page.getByRole('alert')).toContainText(cause);
  await expect(tryAgain(page)).toBeVisible();
  await expect(page).toHaveURL('/auth');
  expect(JSON.stringify(await readStorage(page))).not.toMatch(JWT);
}
