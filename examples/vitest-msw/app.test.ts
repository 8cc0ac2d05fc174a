import { createMock } from 'launchpath';
import { setupServer } from 'msw/node';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { renewSession } from './app.ts';

const mock = createMock(`${import.meta.dirname}/launchpath.yaml`);
const server = setupServer(...mock.handlers);

beforeAll(() => server.listen({ onUnhandledRequest: 'error' }));
afterEach(() => mock.control.reset());
afterAll(() => server.close());

test('renews a session', async () => {
  const { refresh_token } = await mock.control.token('demo.user');
  expect(await renewSession(refresh_token!)).toEqual({ email: 'demo.user@acme.example' });
});

test("refuses another app's ID token", async () => {
  const { refresh_token } = await mock.control.token('demo.user');
  await mock.control.armFault('id-token-wrong-audience');
  await expect(renewSession(refresh_token!)).rejects.toThrow('"aud"');
});
