import { createMock } from 'launchpath';
import { setupServer } from 'msw/node';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { emailOf } from './app.ts';

const mock = createMock(`${import.meta.dirname}/launchpath.yaml`);
const server = setupServer(...mock.handlers);

beforeAll(() => server.listen({ onUnhandledRequest: 'error' }));
afterEach(() => mock.control.reset());
afterAll(() => server.close());

test('reads the email from an ID token', async () => {
  const { id_token } = await mock.control.token('demo.user', { scope: 'openid email' });
  expect(await emailOf(id_token)).toBe('demo.user@acme.example');
});

test('refuses a token that is meant for another app', async () => {
  await mock.control.armFault('id-token-wrong-audience');
  const { id_token } = await mock.control.token('demo.user');
  await expect(emailOf(id_token)).rejects.toThrow('"aud"');
});
