import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expectExpenses } from '../support/arrival.ts';
import { APP_ID, spokeStart } from '../support/launch-links.ts';
import { localUserButton } from '../support/portal-pages.ts';
import { signInAt } from '../support/tenant-pages.ts';
import { BUILT_SITE, expect, keyIdAt, launchPortal, test } from './hosts.ts';

test('a first visit straight to a launch link keeps its query', async ({ page }) => {
  await page.goto(spokeStart(`APPID=${APP_ID.Expenses}`));
  await signInAt(page, 'spoke', 'spoke.user');
  await expectExpenses(page, 'spoke.user@globex.example');
});

test('a host that falls back to index.html serves it, under a path that looks like the mock', async ({
  page,
  host,
}) => {
  const origin = await host({ '/sp/my%20demo/': BUILT_SITE }, 'index.html');
  await launchPortal(page, `${origin}/sp/my%20demo/`);
});

test('a host with no page for missing files serves it, from its root with no slash', async ({
  page,
  host,
}) => {
  const origin = await host({ '/demo/': BUILT_SITE }, 'nothing');
  await page.goto(`${origin}/demo`);
  await expect(page.getByRole('navigation', { name: 'Main' })).toBeVisible();
  await expect(page).toHaveURL((url) => url.pathname === '/demo/');
  await launchPortal(page, `${origin}/demo/`);
});

test('a site at the root and one inside it share no session and no key', async ({ page, host }) => {
  const origin = await host({ '/inner/': BUILT_SITE, '/': BUILT_SITE });
  await launchPortal(page, `${origin}/`);
  const outerKey = await keyIdAt(page, `${origin}/`);
  await page.goto(`${origin}/inner/idp/hub/portal`);
  await expect(localUserButton(page)).toBeVisible();
  await launchPortal(page, `${origin}/inner/`);
  expect(await keyIdAt(page, `${origin}/inner/`)).not.toBe(outerKey);
});

for (const [lost, says] of [
  ['launchpath-site.json', 'files were not found'],
  ['worker.js', 'service worker could not start'],
  ['assets', 'Part of the site did not load'],
]) {
  test(`an upload without ${lost} says so`, async ({ page, host, copyOfSite }) => {
    rmSync(join(copyOfSite, lost), { recursive: true });
    await page.goto(await host({ '/': copyOfSite }));
    await expect(page.getByRole('alert')).toContainText(says);
  });
}

test('the build holds no private key', () => {
  const files = readdirSync(BUILT_SITE, { recursive: true, withFileTypes: true }).filter((file) =>
    file.isFile(),
  );
  expect(files.map(({ name }) => name)).toContain('worker.js');
  const key = /PRIVATE KEY-----(\s|\\n)*[\w+/]{40}|\bqi["'`]?:\s*["'`][\w-]{40}/;
  const holders = files.filter((file) => key.test(readFileSync(join(file.parentPath, file.name), 'utf8')));
  expect(holders).toEqual([]);
});
