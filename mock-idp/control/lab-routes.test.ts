import { expect, test } from 'vitest';
import { hooksSchema } from '../config/hook-schema.ts';
import { testMock, type TestMock } from '../testing/test-mock.ts';

async function launchAs(mock: TestMock, user: string) {
  const browser = mock.browser();
  await browser.open(await mock.control.launchUrl('relay-state', { app: 'Expenses' }));
  return (await browser.click(user)).text;
}

test('a new default replaces the old one, in its own sandbox only', async () => {
  const { control } = testMock((config) => void (config.tenants.hub!.trusted_idps[0]!.default = true));
  const sandbox = await control.createSandbox();
  const defaults = async (of: typeof control) =>
    (await of.trustedIdps()).filter((idp) => idp.default).map(({ id }) => id);
  expect(await sandbox.updateTrustedIdp('Social', { default: true })).toMatchObject({
    id: 'social',
    jit: true,
  });
  expect(await defaults(sandbox)).toEqual(['social']);
  expect(await defaults(control)).toEqual(['globex']);
});

test("JIT comes back with the config's roles", async () => {
  const mock = testMock();
  await mock.control.updateTrustedIdp('globex', { jit: false });
  expect(await launchAs(mock, 'new.user')).toContain('No account');
  await mock.control.updateTrustedIdp('globex', { jit: true });
  expect(await launchAs(mock, 'new.user')).toContain('signed in as');
});

test('JIT that the config lacks makes accounts with no role', async () => {
  const mock = testMock((config) => void (config.tenants.hub!.trusted_idps[0]!.jit = undefined));
  await mock.control.updateTrustedIdp('globex', { jit: true });
  expect(await launchAs(mock, 'new.user')).toContain('is not granted Expenses');
});

test('the lab is told which apps are behind the proxy', async () => {
  const { hubs } = await (await testMock().fetch('/_mock/lab')).json();
  const guarded = hubs[0].apps.filter((app) => app.behind_proxy);
  expect(guarded.map((app) => app.type)).toEqual(['header']);
});

test('an unknown IdP or switch is refused', async () => {
  const { control } = testMock();
  await expect(control.updateTrustedIdp('nobody', {})).rejects.toThrow('There is no Trusted IdP "nobody"');
  await expect(control.updateTrustedIdp('globex', { name: 'x' } as object)).rejects.toThrow(
    /Bad input.*name/,
  );
});

test('only provisioned users are forgotten, and their ids are not provisioned again', async () => {
  const mock = testMock();
  const newcomer = async () => (await mock.control.users()).find(({ email }) => email.startsWith('new.user'));
  const added = await mock.control.addUser({ username: 'added.user' });
  await launchAs(mock, 'new.user');
  const first = await newcomer();
  await mock.control.forgetProvisionedUsers();
  expect(await newcomer()).toBeUndefined();
  expect(await mock.control.users()).toContainEqual(added);
  await launchAs(mock, 'new.user');
  expect((await newcomer())!.id).toBeGreaterThan(first!.id);
});

test("the sample hook stands in for the tenant's own, and gives way to it again", async () => {
  const denyAll = btoa('exports.handler = async () => ({ success: false });');
  const mock = testMock(
    (config) => void (config.tenants.hub!.hooks = hooksSchema.parse([{ function: denyAll }])),
  );
  const identify = async () => (await mock.fetch('/idp/hub/login?login_hint=local.user')).status;
  await mock.control.setSampleHook(true);
  await mock.control.setSampleHook(true);
  expect(await identify()).toBe(200);
  await mock.control.setSampleHook(false);
  expect(await identify()).toBe(403);
});
