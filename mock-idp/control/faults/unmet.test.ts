import { expect, test } from 'vitest';
import { apiClient } from '../../api/testing/api-client.ts';
import { post, relyingParty } from '../../app-types/oidc/testing/relying-party.ts';
import { testMock } from '../../testing/test-mock.ts';
import { controlOf } from './testing/arming.ts';

const reasons = async (mock) => (await controlOf(mock).armedFaults()).map((fault) => fault.unmet_reason);

test.each([
  ['userinfo-wrong-sub', {}, 'The app never called userinfo.'],
  ['saml-unsigned', {}, 'No SAML response was sent.'],
  ['refresh-token-revoked', {}, 'The app never refreshed its tokens.'],
  ['refresh-wrong-sub', {}, 'The app never refreshed its ID token.'],
  ['api-token-expired', {}, 'The app never called the REST API with a token of this sandbox.'],
  ['api-later-page-error', {}, 'The app never read a list from the REST API with a token of this sandbox.'],
  ['wrong-state', { app: 1003 }, 'The fault is for app 1003, and the message went to app 1001.'],
  [
    'wrong-state',
    { tenant: 'social' },
    'The fault is for the tenant "social", and the message came from "hub".',
  ],
])('after a sign-in, %s with %j says why it has not fired', async (name, options, reason) => {
  const mock = testMock();
  await controlOf(mock).armFault(name, options);
  await (await relyingParty(mock)).signIn();
  expect(await reasons(mock)).toEqual([reason]);
});

test('a fault that has fired has no reason, and the next one names it', async () => {
  const mock = testMock();
  await controlOf(mock).armFault('wrong-state', { times: 2 });
  await controlOf(mock).armFault('missing-state');
  await (await relyingParty(mock)).authorize();
  expect(await reasons(mock)).toEqual([undefined, 'The older fault wrong-state took the message.']);
});

test('a refused request is the reason only for a fault that was armed before it', async () => {
  const mock = testMock();
  await controlOf(mock).armFault('userinfo-wrong-sub');
  await post(mock, '/me', { access_token: 'nonsense' });
  await controlOf(mock).armFault('userinfo-endpoint-error');
  expect(await reasons(mock)).toEqual([
    expect.stringMatching(/^The mock refused the app's request before the fault could fire\. .*token/),
    'The app never called userinfo.',
  ]);
});

test("a refusal at the REST API's token endpoint is the reason for its own faults only", async () => {
  const mock = testMock();
  const names = ['api-rate-limited', 'token-endpoint-error', 'id-token-expired', 'missing-state'];
  for (const name of names) await controlOf(mock).armFault(name);
  await expect(apiClient(mock, { secret: 'wrong' })).rejects.toThrow('No API token');
  expect(await reasons(mock)).toEqual([
    expect.stringMatching(/^The mock refused .*secret/),
    'The app never called the token endpoint.',
    'No ID token was issued.',
    "No sign-in reached the app's callback.",
  ]);
});

test('a refresh that the mock refused is the reason for a fault of the refresh', async () => {
  const mock = testMock();
  await controlOf(mock).armFault('refresh-wrong-sub');
  await (await relyingParty(mock)).signIn();
  await post(mock, '/token', { grant_type: 'refresh_token', client_id: 'portal', refresh_token: 'nonsense' });
  expect(await reasons(mock)).toEqual([expect.stringMatching(/^The mock refused .*refresh token/)]);
});

test('a list of one page is the reason for a fault of a later page', async () => {
  const mock = testMock();
  await controlOf(mock).armFault('api-later-page-error');
  await (await apiClient(mock)).get('/api/2/users');
  expect(await reasons(mock)).toEqual(['The list had only one page.']);
});
