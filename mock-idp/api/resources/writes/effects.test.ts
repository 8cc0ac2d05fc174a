// What the rest of the mock shows after a write.
import { expect, test } from 'vitest';
import { writesApi } from '../../testing/writes.ts';

test('the trace masks a password and its confirmation', async () => {
  const api = await writesApi();
  const password = { password: 'not-for-the-trace', password_confirmation: 'not-for-the-trace' };
  await api.call('POST', '/api/2/users', { username: 'joiner', ...password });
  await api.put('/api/1/users/set_password_clear_text/101', password);
  const trace = await (await api.mock.fetch('/_mock/trace')).text();
  expect(trace).toContain('password_confirmation');
  expect(trace).not.toContain(password.password);
});

test('a lock with an end replaces one without, and records no unlock', async () => {
  const api = await writesApi();
  await api.put('/api/2/users/101', { status: 3 });
  await api.put('/api/1/users/101/lock_user', { locked_until: 5 });
  expect(api.events().map(({ type }) => type)).toEqual(['userLocked', 'userLocked']);
  api.mock.advanceClock(300);
  expect((await api.read('/api/2/users/101')).status).toBe(1);
});

test.each([
  ['lock_user', { locked_until: 5 }, 'locked'],
  ['set_state', { state: 2 }, 'rejected'],
])('the lab and the forms-based demo app follow %s', async (action, body, remark) => {
  const api = await writesApi();
  const { username, password } = (await api.mock.control.users()).find(({ id }) => id === 101)!;
  const fields = new URLSearchParams({ user: username, pass: password! });
  const logIn = async () =>
    (await api.mock.fetch('/sp/timesheets/login', { method: 'POST', body: fields })).status;
  expect(await logIn()).toBeLessThan(400);
  await api.put(`/api/1/users/101/${action}`, body);
  expect(await logIn()).toBe(401);
  const { hubs } = await (await api.mock.fetch('/_mock/lab')).json();
  expect(hubs[0].users).toContainEqual(expect.objectContaining({ username, remark }));
});
