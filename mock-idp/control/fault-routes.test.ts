import { decodeJwt } from 'jose';
import { expect, test } from 'vitest';
import { ISSUER, relyingParty, SERVER_APP } from '../app-types/oidc/testing/relying-party.ts';
import { HUB, SPOKE, testMock } from '../testing/test-mock.ts';
import { faults } from './faults/catalogue.ts';
import { controlOf, spent, stillArmed } from './faults/testing/arming.ts';

test('the catalogue is listed whole', async () => {
  expect(await (await testMock().fetch('/_mock/faults')).json()).toEqual(faults);
});

test('faults are spent oldest first, as often as asked, and DELETE disarms the rest', async () => {
  const mock = testMock();
  const party = await relyingParty(mock);
  await controlOf(mock).armFault('id-token-expired', { times: 2 });
  await controlOf(mock).armFault('id-token-alg-none', { times: 3 });
  for (let count = 0; count < 3; count++) await expect(party.signIn()).rejects.toThrow();
  expect(spent(mock)).toEqual(['id-token-expired', 'id-token-expired', 'id-token-alg-none']);
  expect(await stillArmed(mock)).toEqual([{ name: 'id-token-alg-none', times: 2 }]);
  expect((await mock.fetch('/_mock/faults', { method: 'DELETE' })).status).toBe(204);
  await party.signIn();
});

test.each([
  ['expired', {}, /Unknown fault.*one of: id-token-expired, saml-expired, api-token-expired\./],
  ['id-token-expird', {}, /Did you mean "id-token-expired"\?/],
  ['nonsense', {}, /one of: id-token-wrong-issuer, .*saml-replay, .*api-token-expired\./],
  ['constructor', {}, /Unknown fault/],
  [undefined, {}, /Bad input: name/],
  ['wrong-state', { times: 0 }, /Bad input: times/],
  ['wrong-state', { time: 2 }, /Bad input.*"time"/],
  ['wrong-state', { delay_ms: 5 }, /delay_ms: is for token-endpoint-slow only/],
  ['token-endpoint-slow', { delay_ms: 120_001 }, /Bad input: delay_ms/],
  ['wrong-state', { tenant: 'nowhere' }, /Unknown tenant/],
  ['wrong-state', { tenant: 'hub', app: 4001 }, /Unknown app/],
  ['wrong-state', { app: 1004 }, /cannot reach Expenses \(app 1004\).*1001, 1003, 1009/],
  ['id-token-expired', { app: 'Wiki' }, /cannot reach Wiki/],
  ['saml-expired', { tenant: 'social' }, /cannot reach any app of "social"/],
])('%s with %j is refused', async (name, options, words) => {
  const mock = testMock();
  await expect(controlOf(mock).armFault(name, options)).rejects.toThrow(words);
  expect(await stillArmed(mock)).toEqual([]);
});

test.each([
  [{}, '/sp/expenses/acs'],
  [{ tenant: 'hub' }, '/sp/expenses/acs'],
  [{ tenant: 'spoke' }, '/idp/hub/access/idp'],
  [{ app: 2001 }, '/idp/hub/access/idp'],
])('on the way from spoke to hub to app, a fault with %j is refused at %s', async (options, path) => {
  const mock = testMock();
  await controlOf(mock).armFault('saml-wrong-audience', options);
  const browser = mock.browser();
  await browser.open(`${SPOKE}/start/2001?RelayState=APPID%3D1004`);
  const page = await browser.signIn('spoke.user');
  expect([page.url.pathname, page.text]).toEqual([path, expect.stringContaining('wrong audience')]);
});

test("the hub's calls to an OIDC Trusted IdP spend no fault", async () => {
  const mock = testMock();
  const names = ['wrong-state', 'token-endpoint-error', 'id-token-expired', 'userinfo-wrong-sub'];
  for (const name of names) await controlOf(mock).armFault(name);
  const browser = mock.browser();
  await browser.open(`${HUB}/portal`);
  await browser.click('Sign in with Social');
  expect((await browser.signIn('social.user')).url.href).toBe(`${HUB}/portal`);
  expect(await stillArmed(mock)).toHaveLength(names.length);
});

test('a fault for one app passes over the others, and over tokens of the control API', async () => {
  const mock = testMock();
  await controlOf(mock).armFault('id-token-missing-sub', { app: 1003 });
  await (await relyingParty(mock)).signIn();
  const { id_token } = await controlOf(mock).token('local.user', { client_id: 'server-app' });
  expect(decodeJwt(id_token).sub).toBe('101');
  await expect((await relyingParty(mock, SERVER_APP)).signIn()).rejects.toThrow();
  expect(spent(mock)).toEqual(['id-token-missing-sub']);
});

test('a plain OAuth app meets the faults of the token endpoint', async () => {
  const mock = testMock();
  await controlOf(mock).armFault('token-endpoint-error', { app: 'Wiki' });
  const browser = mock.browser();
  await browser.open('/sp/wiki/login');
  expect((await browser.signIn('local.user')).text).toContain('server_error');
});

async function inSandbox(mock) {
  const control = await controlOf(mock).createSandbox();
  const party = await relyingParty(mock, SERVER_APP);
  party.browser.cookies.set('launchpath_sandbox', control.sandbox);
  return { control, party };
}

test("a fault stays in its sandbox, and finds a server's back channel there", async () => {
  const mock = testMock();
  const [one, other] = [await inSandbox(mock), await inSandbox(mock)];
  await one.control.armFault('token-endpoint-error');
  await other.party.signIn();
  await (await relyingParty(mock)).signIn();
  await expect(one.party.signIn()).rejects.toMatchObject({ cause: { status: 500 } });
});

test('a server that fetches the JWKS with no sandbox finds the key that a sandbox rotated to', async () => {
  const { control, party } = await inSandbox(testMock());
  await control.armFault('key-rotation');
  await party.signIn();
  expect((await control.trace()).flatMap(({ notes }) => notes)).toContainEqual({
    kind: 'fault',
    name: 'key-rotation',
  });
});

test('an ID token names its sandbox, unless that is the default, and as a hint leads there', async () => {
  const mock = testMock();
  expect((await (await relyingParty(mock)).signIn()).claims()).not.toHaveProperty('launchpath');
  const { control, party } = await inSandbox(mock);
  const tokens = await party.signIn();
  expect(tokens.claims().launchpath).toEqual({ sandbox: control.sandbox });
  await mock.fetch(`${ISSUER}/logout?id_token_hint=${tokens.id_token}`);
  expect((await control.trace()).at(-1).url).toContain('/logout');
});

test.each([
  ['missing-state', (query) => !query.has('state')],
  ['wrong-response-issuer', (query) => query.get('iss').endsWith('-other')],
])("%s changes a plain OAuth app's callback", async (name, isChanged) => {
  const mock = testMock();
  await controlOf(mock).armFault(name, { app: 'Wiki' });
  const browser = mock.browser();
  await browser.open('/sp/wiki/login');
  const { url } = await browser.signIn('local.user');
  expect(url.searchParams.has('code')).toBe(true);
  expect(url.searchParams).toSatisfy(isChanged);
});
