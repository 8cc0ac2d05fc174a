import { afterEach, expect, test, vi } from 'vitest';
import { ORIGIN, testMock } from '../../../mock-idp/testing/test-mock.ts';
import { logIn, verifyFactor } from './app-server.ts';
import { advance, START } from './login-progress.ts';

const PASSWORD = 'launch-path-demo';

function connect() {
  const mock = testMock();
  vi.stubGlobal('location', new URL(ORIGIN));
  vi.stubGlobal('fetch', mock.fetch);
  return mock;
}
afterEach(() => vi.unstubAllGlobals());

const after = async (progress, call) => advance(progress, { type: 'answered', reply: (await call).value });

test.each([
  ['nobody', PASSWORD, {}, 'no user by that name'],
  ['local.user', 'wrong', {}, 'not this user’s password'],
  ['local.user', PASSWORD, { status: 'locked' }, 'An admin locked the account'],
  ['local.user', PASSWORD, { status: 'suspended' }, 'make the account active again'],
  ['local.user', PASSWORD, { status: 'password_expired' }, 'needs a new password'],
  ['mfa.user', PASSWORD, { mfa_devices: [] }, 'cannot enrol a factor'],
])('explains the refusal of %s with %s and %j', async (user, password, changes, advice) => {
  const mock = connect();
  if (user !== 'nobody') await mock.control.updateUser(user, changes);
  expect((await after(START, logIn(user, password))).failure.message).toContain(advice);
});

test('stays at the second factor after a wrong code, and starts over once the state token has expired', async () => {
  const mock = connect();
  const asked = await after(START, logIn('mfa.user', PASSWORD));
  const { challenge } = asked.stage;
  const verify = () => after(asked, verifyFactor(challenge, challenge.devices[0].device_id, '1'));
  expect(await verify()).toMatchObject({
    stage: { name: 'factor' },
    failure: { message: expect.stringContaining('The code is wrong') },
  });
  mock.advanceClock(121);
  expect((await verify()).stage).toEqual(START.stage);
});

test("shows the API's own text if the trace cannot be read", async () => {
  connect().runtime.controlToken = 'a token that this page lacks';
  expect((await after(START, logIn('local.user', 'wrong'))).failure).toEqual({
    title: 'Authentication Failed: Invalid user credentials',
    message: 'The API answered 401. Its answer is among the calls.',
  });
});
