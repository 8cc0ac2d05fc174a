import { expect, test } from 'vitest';
import { loginApi, NOW, PROTECT_ID, withProtect } from './testing/login-api.ts';

const PENDING = 'Authentication pending on OL Protect';
const FAILED = 'Failed authentication with this factor';
const NO_PUSH = 'No push is waiting';

async function world(edit = withProtect) {
  const { mock, api, start } = await loginApi(edit, { now: () => NOW });
  async function attempt() {
    const { state_token } = await start('mfa.user');
    const send = async (more = {}) =>
      (await api.post('/api/1/login/verify_factor', { state_token, device_id: PROTECT_ID, ...more })).body
        .status.message;
    return { send, poll: (more = {}) => send({ do_not_notify: true, ...more }) };
  }
  return {
    mock,
    attempt,
    pushes: mock.control.pushes,
    answer: (answer) => mock.control.answerPush('mfa.user', answer),
  };
}

test('a push is listed until it is answered, and its approval is spent once', async () => {
  const { attempt, pushes, answer } = await world();
  const { send, poll } = await attempt();
  expect(await poll()).toBe(NO_PUSH);
  expect(await send()).toBe(PENDING);
  expect(await pushes()).toEqual([
    { user: 'mfa.user', device_id: 777777, sent_at: new Date(NOW).toISOString() },
  ]);
  await expect(answer('maybe')).rejects.toThrow('answer');
  await answer('approve');
  expect(await pushes()).toEqual([]);
  await expect(answer('deny')).rejects.toThrow('No pending push');
  expect([await poll(), await poll()]).toEqual(['Success', 'State token is invalid or expired']);
});

test("an answer goes to the newest push, and passes none of the user's other attempts", async () => {
  const { attempt, answer } = await world();
  const [first, second, idle] = [await attempt(), await attempt(), await attempt()];
  await second.send();
  await first.send();
  await answer('approve');
  expect([await second.poll(), await idle.poll(), await first.poll()]).toEqual([PENDING, NO_PUSH, 'Success']);
});

test('an approval does not pass for another device', async () => {
  const { attempt, answer } = await world((config) => {
    withProtect(config);
    return config.tenants.hub.users[1].mfa_devices.push({ id: 5, type: 'OneLogin Protect' });
  });
  const { send, poll } = await attempt();
  await send();
  await answer('approve');
  expect([await poll({ device_id: 5 }), await poll({ device_id: 222222 })]).toEqual([
    NO_PUSH,
    'OTP token blank',
  ]);
});

test('a client that polls without do_not_notify learns of a denial, and can send a new push', async () => {
  const { attempt, answer, pushes } = await world();
  const { send } = await attempt();
  expect([await send(), await send(), (await pushes()).length]).toEqual([PENDING, PENDING, 1]);
  await answer('deny');
  expect([await send(), await send()]).toEqual([FAILED, PENDING]);
  await answer('approve');
  expect(await send()).toBe('Success');
});

test("a push times out by the sandbox's clock, and ends with its state token", async () => {
  const { mock, attempt, answer, pushes } = await world();
  const { send, poll } = await attempt();
  await send();
  mock.advanceClock(89);
  expect(await poll()).toBe(PENDING);
  mock.advanceClock(1);
  await expect(answer('approve')).rejects.toThrow('No pending push');
  expect([await poll(), await send()]).toEqual([FAILED, PENDING]);
  mock.advanceClock(30);
  expect(await pushes()).toEqual([]);
});

test.each([
  [{ status: 'suspended' }, 'User is suspended. Access is unauthorized'],
  [{ mfa_devices: [] }, 'Factor could not be found'],
])('an approval does not outlast the change %j', async (change, message) => {
  const { mock, attempt, answer } = await world();
  const { send, poll } = await attempt();
  await send();
  await answer('approve');
  await mock.control.updateUser('mfa.user', change);
  expect(await poll()).toBe(message);
});
