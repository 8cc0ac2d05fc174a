import { readFile } from 'node:fs/promises';
import { inspect } from '../support/inspect.ts';
import { signInAt } from '../support/tenant-pages.ts';
import { expect, test } from '../support/test.ts';

const METADATA = `<EntityDescriptor xmlns="urn:oasis:names:tc:SAML:2.0:metadata" entityID="https://sp.test">
  <SPSSODescriptor protocolSupportEnumeration="urn:oasis:names:tc:SAML:2.0:protocol">
    <AssertionConsumerService index="0" Binding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-POST" Location="https://sp.test/acs"/>
  </SPSSODescriptor>
</EntityDescriptor>`;

const authorizeUrl = (client_id: string, redirect_uri: string) =>
  `./idp/hub/oidc/2/auth?${new URLSearchParams({ client_id, redirect_uri, response_type: 'code', scope: 'openid' })}`;

const values = (page) => page.getByRole('region', { name: 'Values' });
const notice = (page) => values(page).getByRole('status');
const press = (page, name: string) => page.getByRole('button', { name, exact: true }).click();

test('an unknown client and an unknown redirect URI each lead to a form that registers them', async ({
  page,
  launchpath,
}) => {
  const [first, second] = ['first', 'second'].map((name) => `${launchpath.url}/_mock/health?${name}`);
  await page.goto(authorizeUrl('my-shop', first));
  await inspect(page, 'unknown-client');
  await page.getByRole('link', { name: 'Register this app' }).click();
  await expect(page.getByLabel('Redirect URI', { exact: true })).toHaveValue(first);
  await expect(launchpath.app('my-shop')).rejects.toThrow('Unknown app');
  await inspect(page, 'setup-filled-in');
  await page.getByLabel('Client secret', { exact: true }).fill('shop-secret');
  await press(page, 'Register');
  await expect(notice(page)).toContainText('my-shop is registered');
  await expect(notice(page)).toBeFocused();
  await expect(values(page)).toContainText('shop-secret');

  await page.goto(authorizeUrl('my-shop', second));
  await page.getByRole('link', { name: 'Add this URI to my-shop' }).click();
  await expect(page.getByLabel('New URL')).toHaveValue(second);
  expect((await launchpath.app('my-shop')).oidc.redirect_uris).toEqual([first]);
  await inspect(page, 'setup-add-url');
  await press(page, 'Add');
  await expect(notice(page)).toContainText(`my-shop accepts ${second}`);
  await expect(notice(page)).toBeInViewport();
  await expect(page.getByLabel('New URL')).toBeEmpty();
  expect((await launchpath.app('my-shop')).oidc.redirect_uris).toEqual([first, second]);

  await page.goto(authorizeUrl('my-shop', second));
  await signInAt(page, 'hub', 'local.user');
  await expect(page).toHaveURL(/\?second&code=/);
});

test('a redirect URI is all that the form needs', async ({ page, launchpath }) => {
  await page.goto('./setup');
  await page.getByLabel('Redirect URI', { exact: true }).fill('https://app.test/callback');
  await page.keyboard.press('Enter');
  await expect(notice(page)).toContainText('My app is registered');
  await expect(values(page)).toContainText((await launchpath.app('My app')).oidc.client_id);
});

test('SP metadata is registered, kept in the download, and removed', async ({ page, launchpath }) => {
  await page.goto('./setup');
  await page.getByLabel('Protocol').selectOption('SAML');
  await page.getByLabel('Name').fill('Shop');
  await page.getByLabel('SP metadata').fill('<EntityDescriptor/>');
  await press(page, 'Register');
  await expect(page.getByRole('alert')).toContainText('saml.metadata: cannot be read');
  await inspect(page, 'setup-refused');
  await page.getByLabel('SP metadata').fill(METADATA);
  await press(page, 'Register');
  await expect(values(page)).toContainText('https://sp.test/acs');
  await page.getByLabel('New URL').fill('https://sp.test/other');
  await press(page, 'Add');
  await expect(notice(page)).toContainText('Shop accepts');

  const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'Download config')]);
  expect(download.suggestedFilename()).toBe('launchpath.json');
  expect(JSON.parse(await readFile(await download.path(), 'utf8')).tenants.hub.apps.at(-1)).toMatchObject({
    name: 'Shop',
    saml: { acs_urls: ['https://sp.test/acs', 'https://sp.test/other'] },
  });

  await press(page, 'Remove this app');
  await inspect(page, 'setup-removing');
  await press(page, 'Remove Shop and end its tokens');
  await expect(notice(page)).toContainText('Shop is removed');
  await expect(launchpath.app('Shop')).rejects.toThrow('Unknown app');
});

test('an app that a Trusted IdP relies on is not removed, and the page says why', async ({ page }) => {
  await page.goto('./setup?app=spoke/2001');
  await press(page, 'Remove this app');
  await press(page, 'Remove Acme hub and end its tokens');
  await expect(page.getByRole('alert')).toContainText('The Trusted IdP "Globex" of Acme relies on');
});
