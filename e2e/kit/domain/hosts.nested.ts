import { expect, test } from 'launchpath/playwright';

const ACME = 'https://acme.onelogin.test';
const CERTS = `${ACME}/oidc/2/certs`;
const keysOf = async (client) => (await (await client.get(CERTS)).json()).keys;

async function expectSignedIn(page, base) {
  await page.goto(`${base}/portal`);
  await expect(page).toHaveURL(`${base}/portal`);
}

test("signIn works at a tenant's subdomain and at a base_url", async ({ page, launchpath }) => {
  await page.goto(`${ACME}/portal`);
  await expect(page).toHaveURL(/\/login/);
  await launchpath.signIn('ada');
  await launchpath.signIn('grace', { tenant: 'corp' });
  await expectSignedIn(page, ACME);
  await expectSignedIn(page, 'https://sso.corp.test');
});

test('every client is in the sandbox, with no join', async ({ request, browser, playwright, launchpath }) => {
  const before = await keysOf(request);
  await launchpath.rotateKeys();
  const rotated = await keysOf(request);
  expect(rotated).not.toEqual(before);
  const page = await browser.newPage();
  expect((await (await page.goto(CERTS))!.json()).keys).toEqual(rotated);
  expect(await keysOf(page.request)).toEqual(rotated);
  expect(await keysOf(await playwright.request.newContext())).toEqual(rotated);
  await page.close();
});

test('an unknown name gets the known ones', async ({ page }) => {
  await page.goto('http://typo.onelogin.test/');
  await expect(page.getByText('acme.onelogin.test')).toBeVisible();
});

test('another host goes through the proxy of the config', async ({ page, request }) => {
  await page.goto('http://other.test/');
  await expect(page.getByText('from-config:secret')).toBeVisible();
  expect(await (await request.get('http://other.test/')).text()).toBe('from-config:secret');
});

test.describe('with a proxy for these tests', () => {
  test.use({ proxy: { server: process.env.OWN_PROXY!, username: 'from-test', password: 'secret' } });

  test("that proxy gets other hosts, and none of the mock's", async ({ request }) => {
    expect(await (await request.get('http://other.test/')).text()).toBe('from-test:secret');
    expect(await keysOf(request)).not.toHaveLength(0);
  });
});

test.describe('with httpCredentials', () => {
  test.use({ httpCredentials: { username: 'staging', password: 'secret' } });

  test('the app gets them, and the mock is still reached', async ({ page }) => {
    expect((await page.goto(CERTS))!.status()).toBe(200);
    await page.goto(`${process.env.OWN_PROXY}/guarded`);
    await expect(page.getByText('staging:secret')).toBeVisible();
  });
});

test.describe('a page from beforeAll', () => {
  let page;
  test.beforeAll(async ({ browser }) => void (page = await browser.newPage()));
  test.afterAll(() => page.close());

  test('reaches the mock, and can join the sandbox', async ({ launchpath }) => {
    expect((await page.goto(CERTS)).status()).toBe(200);
    await launchpath.signIn('ada', { context: page.context() });
    await expectSignedIn(page, ACME);
  });
});

test.describe.serial('a saved state', () => {
  test('is saved by a context that never joined', async ({ browser, launchpath }) => {
    await launchpath.addUser({ username: 'saved.user', password: 'secret' });
    const { name, value, url } = await launchpath.createSession('saved.user');
    await using context = await browser.newContext();
    await context.addCookies([{ name, value, url }]);
    await context.storageState({ path: 'state.json' });
  });

  test.describe(() => {
    test.use({ storageState: 'state.json' });
    test('signs a later test in', ({ page }) => expectSignedIn(page, ACME));
  });
});
