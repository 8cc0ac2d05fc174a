import { expect, test } from 'vitest';
import { post, relyingParty } from '../../app-types/oidc/testing/relying-party.ts';
import { testMock } from '../../testing/test-mock.ts';
import { controlOf } from './testing/arming.ts';

const reasons = async (mock) => (await controlOf(mock).armedFaults()).map((fault) => fault.unmet_reason);

test.each([
  ['userinfo-wrong-sub', {}, 'The app never called userinfo.'],
  ['saml-unsigned', {}, 'No SAML response was sent.'],
  ['refresh-token-revoked', {}, 'The app never refreshed its tokens.'],
  ['refresh-wrong-sub', {}, 'The app never refreshed its ID token.'],
  ['api-token-expired', {}, 'The app never called the REST API.'],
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
