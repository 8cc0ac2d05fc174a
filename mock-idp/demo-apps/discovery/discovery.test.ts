import { expect, test } from 'vitest';
import { HUB, ORIGIN, SPOKE, testMock } from '../../testing/test-mock.ts';

const HOME = `${ORIGIN}/sp/discovery/`;
const CUSTOMERS = [
  { key: 'hub', name: 'Acme', base: HUB, email: 'local.user@acme.example', agent: 'X11; Linux' },
  { key: 'spoke', name: 'Globex', base: SPOKE, email: 'spoke.user@globex.example', agent: 'iPhone Mobile' },
];

async function atChooser(edit?) {
  const browser = testMock(edit).browser();
  await browser.open(HOME);
  return browser;
}

function expectArrival(page, { name, email }, way) {
  expect(page.url.href).toBe(HOME);
  expect(page.text).toContain(`signed in as ${email}`);
  expect(page.text).toContain(way ? `chose ${name} by ${way}` : `${name} started this sign-in`);
}

const FIRST_VISITS = {
  button: (browser, { name }) => browser.click(`Sign in with ${name}`),
  'type-ahead': async (browser, { name }) => {
    await browser.submit({ q: name.slice(1, 4).toUpperCase() });
    return browser.click(name);
  },
  'custom-domain': (browser, { key }) => browser.click(`${key}.localhost:3000`),
  path: (browser, { key }) => browser.click(`/a/${key}`),
  query: (browser, { key }) => browser.click(`/?idp=${key}`),
  'device-type': (browser, { agent }) => {
    browser.headers['user-agent'] = agent;
    return browser.click('Choose by this device');
  },
};

for (const customer of CUSTOMERS) {
  test.each(Object.keys(FIRST_VISITS))(`%s finds ${customer.name}`, async (way) => {
    const browser = await atChooser();
    expect((await FIRST_VISITS[way](browser, customer)).url.href).toContain(`${customer.base}/login`);
    expectArrival(await browser.signIn(customer.email), customer, way);
  });

  test(`an email's domain finds ${customer.name}, which asks only for the password`, async () => {
    const browser = await atChooser();
    await browser.submit({ email: customer.email.toUpperCase() });
    expectArrival(await browser.submit({ password: 'launch-path-demo' }), customer, 'email-domain');
  });

  test(`probing finds a session at ${customer.name}`, async () => {
    const browser = await atChooser();
    await browser.open(`${customer.base}/login`);
    await browser.signIn(customer.email);
    expectArrival(await browser.open(`${HOME}probe`), customer, 'is-passive');
  });

  test.each([
    ['Read the common-domain cookie', 'common-domain-cookie'],
    ['Use the remembered IdP', 'remembered-cookie'],
    ['Go to the start page', undefined],
  ])(`"%s" returns to ${customer.name}, the latest IdP, until it is forgotten`, async (label, way) => {
    const browser = await atChooser();
    for (const { name, email } of [CUSTOMERS.find((other) => other !== customer), customer]) {
      await browser.click(`Launch from ${name}`);
      await browser.signIn(email);
      await browser.click('Sign out');
    }
    expectArrival(await browser.click(label), customer, way);
    await browser.click('Sign out');
    await browser.click('Forget the three cookies');
    expect((await browser.click(label)).html).toContain('role="alert"');
  });
}

test("the host of a tenant's base_url is its custom domain", async () => {
  const browser = await atChooser((config) => (config.tenants.spoke.base_url = 'http://globex.test'));
  expect((await browser.click('globex.test')).url.href).toContain('http://globex.test/login');
  expectArrival(await browser.signIn('spoke.user'), CUSTOMERS[1], 'custom-domain');
});

test('probing with no session anywhere shows no sign-in page, and says so', async () => {
  const browser = await atChooser();
  expect((await browser.click('Probe each IdP')).text).toContain('you have a session at none');
  expect(browser.history.filter((line) => line.includes('SAMLRequest='))).toHaveLength(2);
});

test('an unknown domain or customer is told the known ones', async () => {
  const browser = await atChooser();
  expect((await browser.submit({ email: 'a@other.example' })).text).toContain(
    '"acme.example", "globex.example"',
  );
  expect(await browser.open(`${HOME}a/other`)).toMatchObject({
    status: 404,
    text: expect.stringContaining('"hub", "spoke"'),
  });
});

test("a start page that is not the IdP's own is not kept", async () => {
  const browser = await atChooser(
    ({ tenants }) => (tenants.hub.users[0].custom_attributes.sso_start_page = 'http://localhost:8080/'),
  );
  await browser.click('Launch from Acme');
  await browser.signIn('local.user');
  expect((await browser.open(`${HOME}start-page`)).text).toContain('No ssoStartPage has arrived');
});
