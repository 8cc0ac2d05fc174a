import { describe, expect, test } from 'vitest';
import { defineTable, MAX_ROWS } from '../core/sandbox/table.ts';
import { testReceiverChecks } from '../testing/saml/receiver-checks.ts';
import { HUB, ORIGIN, testMock } from '../testing/test-mock.ts';

const EXPENSES = `${ORIGIN}/sp/expenses`;

async function startSignIn(browser, app = 'expenses') {
  await browser.open(`/sp/${app}/`);
  return browser.click('Sign in with Acme');
}

describe("Expenses' ACS", () => {
  const issuer = `${HUB}/saml/metadata/1004`;
  const content = {
    issuer,
    audience: EXPENSES,
    acsUrl: `${EXPENSES}/acs`,
    nameId: 'local.user@acme.example',
  };
  testReceiverChecks({
    tenant: 'hub',
    content,
    landing: `${EXPENSES}/`,
    startSignIn,
    receiverKey: 'sp_expenses',
  });
});

test('a sign-in belongs to one app and one browser, and ends at Sign out', async () => {
  const mock = testMock();
  const browser = mock.browser();
  await startSignIn(browser);
  expect((await browser.signIn('local.user')).text).toContain('signed in as local.user@acme.example');
  expect((await mock.browser().open('/sp/expenses/')).text).toContain('Sign in with Acme');
  expect((await browser.open('/sp/payroll/')).text).toContain('Sign in with Acme');

  await browser.open('/sp/expenses/');
  const before = new Map(browser.cookies);
  await browser.click('Sign out');
  before.forEach((value, name) => browser.cookies.set(name, value));
  expect((await browser.open('/sp/expenses/')).text).toContain('Sign in with Acme');
});

test.each([
  [['Staff'], 403, 'not granted Payroll'],
  [['Finance'], 200, 'signed in as local.user@acme.example'],
])('Payroll answers a user with the roles %j with %i', async (roles, status, words) => {
  const browser = testMock((config) => (config.tenants.hub.users[0].roles = roles)).browser();
  await startSignIn(browser, 'payroll');
  expect(await browser.signIn('local.user')).toMatchObject({ status, text: expect.stringContaining(words) });
});

test.each([
  ['http://localhost:8080/', ''],
  ['//localhost:8080/sp/expenses/', ''],
  ['/\\localhost:8080', ''],
  ['/sp/expenses/../../idp/hub/logout', ''],
  ['http://[', ''],
  ['/sp/expenses/attributes?tab=1', 'attributes?tab=1'],
])('the RelayState %s leads to /%s', async (RelayState, landing) => {
  const browser = testMock().browser();
  await browser.open(`${HUB}/start/1004?${new URLSearchParams({ RelayState })}`);
  expect((await browser.signIn('local.user')).url.href).toBe(`${EXPENSES}/${landing}`);
});

test('a deep link to the attributes page outlasts the sign-in', async () => {
  const browser = testMock().browser();
  await browser.open('/sp/expenses/attributes');
  await browser.click('Sign in with Acme');
  expect((await browser.signIn('local.user')).text).toMatch(
    /NameID local.user@acme.example .*User.FirstName Local/,
  );
});

test('an app that no tenant has registered says so', async () => {
  const mock = testMock(
    ({ tenants: { hub } }) => (hub.apps = hub.apps.filter((app) => app.name !== 'Payroll')),
  );
  const page = await mock.browser().open('/sp/payroll/');
  expect(page).toMatchObject({ status: 404, text: expect.stringContaining('acs_url: /sp/payroll/acs') });
});

test('set up from its own metadata, Expenses signs its requests and opens what is encrypted', async () => {
  const metadata = await (await testMock().fetch('/sp/expenses/metadata')).text();
  const saml = { metadata, encrypt_assertion: true, encrypt_name_id: true, require_signed_requests: true };
  const mock = testMock(({ tenants: { hub } }) => (hub.apps.find(({ id }) => id === 1004).saml = saml));
  const browser = mock.browser();
  await startSignIn(browser);
  browser.autoPost = false;
  const { forms } = await browser.signIn('local.user');
  expect(atob(forms[0].fields.SAMLResponse)).toContain('EncryptedAssertion');
  expect((await browser.submit()).text).toContain('signed in as local.user@acme.example');
  expect((await browser.click('Sign out')).url.href).toBe(`${EXPENSES}/`);
  expect((await browser.open(`${HUB}/portal`)).url.pathname).toBe('/idp/hub/login');
  expect(mock.logged).toEqual([]);
});

test('a used assertion is not accepted again when its row is pushed out', async () => {
  const mock = testMock();
  const browser = mock.browser();
  await browser.open(`${HUB}/start/1004`);
  await browser.signIn('local.user');
  const sandbox = mock.runtime.sandboxes.get('default');
  const { received } = sandbox.trace.steps.find(({ url }) => url === `${EXPENSES}/acs`);
  const view = { sandbox, party: 'sp/expenses', now: Date.now() };
  const used = defineTable('saml-used-assertions', 3600);
  for (let index = 0; index < MAX_ROWS * 1.1; index++) used.put(view, `other ${index}`, true);
  const replay = await mock
    .browser()
    .open(`${EXPENSES}/acs`, Object.fromEntries(new URLSearchParams(received)));
  expect(replay.text).toContain('The SAML response was already used');
});
