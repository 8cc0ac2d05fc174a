import type { Config } from '../../config/schema.ts';
import { HUB, type TestMock } from '../../testing/test-mock.ts';

export const hubApp = (config: Config, id: number) => config.tenants.hub.apps.find((app) => app.id === id)!;

/** A browser that is on the hub's portal. */
export async function signedInBrowser(mock: TestMock, username = 'local.user') {
  const browser = mock.browser();
  await browser.open(`${HUB}/portal`);
  await browser.signIn(username);
  return browser;
}
