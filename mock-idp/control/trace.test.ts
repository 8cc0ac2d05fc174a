import { expect, test } from 'vitest';
import { apiClient } from '../api/testing/api-client.ts';
import { post, relyingParty } from '../app-types/oidc/testing/relying-party.ts';
import { MAX_TRACE_CHARACTERS, MAX_TRACE_STEPS } from '../core/sandbox/trace.ts';
import { HUB, SPOKE, testMock } from '../testing/test-mock.ts';

test('shows an ID token decoded, on the back channel', async () => {
  const mock = testMock();
  await (await relyingParty(mock)).signIn();
  const step = (await mock.control.trace()).find(({ url }) => url.endsWith('/token'));
  expect(step).toMatchObject({ channel: 'back', to: 'idp/hub', status: 200 });
  expect(step.response.decoded).toContainEqual(
    expect.objectContaining({ name: 'id_token', payload: expect.objectContaining({ sub: '101' }) }),
  );
});

test('shows SAML of both bindings as indented XML', async () => {
  const mock = testMock();
  const browser = mock.browser();
  await browser.open(await mock.control.launchUrl('initiate', { app: 'Expenses' }));
  await browser.signIn('spoke.user');
  const received = (await mock.control.trace()).flatMap(({ request }) => request.decoded);
  expect(received.map(({ name }) => name)).toEqual(['SAMLRequest', 'SAMLResponse', 'SAMLResponse']);
  for (const { xml } of received) expect(xml).toMatch(/>\n +<\w+:Issuer/);
});

test('masks passwords and client secrets, wherever they travel', async () => {
  const mock = testMock();
  const browser = mock.browser();
  await browser.open(`${SPOKE}/login?password=launch-path-demo`);
  await browser.signIn('spoke.user');
  await browser.open(`${HUB}/start/1006`);
  await browser.signIn('local.user');
  await post(mock, '/token', { grant_type: 'client_credentials', client_secret: 'server-app-secret' });
  const api = await apiClient(mock);
  await api.post('/api/1/login/auth', { username_or_email: 'local.user', password: 'launch-path-demo' });
  await api.get('/api/2/apps/1003');
  await mock.fetch(`${HUB}/api/1/login/auth`, { method: 'POST', body: '{"password": "launch-path-demo' });

  const text = JSON.stringify(await mock.control.trace());
  expect(text).toContain('"password":"********"');
  expect(text).not.toMatch(/launch-path-demo|server-app-secret|api-secret/);
});

test('keeps the newest steps, within both of its bounds', async () => {
  const mock = testMock();
  for (let count = 0; count <= MAX_TRACE_STEPS; count++) await mock.fetch(`${HUB}/logout?n=${count}`);
  const steps = await mock.control.trace();
  expect([steps.length, steps.at(-1).request.parameters.n]).toEqual([
    MAX_TRACE_STEPS,
    String(MAX_TRACE_STEPS),
  ]);

  for (let count = 0; count < 6; count++) await post(mock, '/token', { filler: 'x'.repeat(900_000) });
  expect(mock.runtime.sandboxes.get('default').trace.size).toBeLessThanOrEqual(MAX_TRACE_CHARACTERS);
  expect(await mock.control.trace()).toHaveLength(4);
});

test('can be read from a step on, and cleared', async () => {
  const mock = testMock();
  for (const n of [1, 2]) await mock.fetch(`${HUB}/logout?n=${n}`);
  const [first, second] = await mock.control.trace();
  expect(await (await mock.fetch(`/_mock/trace?after=${first.id}`)).json()).toEqual([second]);
  await mock.fetch('/_mock/trace', { method: 'DELETE' });
  expect(await mock.control.trace()).toEqual([]);
});
