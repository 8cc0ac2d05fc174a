import { X509Certificate } from 'node:crypto';
import { afterEach, expect, test, vi } from 'vitest';
import { makeKey } from './certificates.ts';

afterEach(() => void vi.useRealTimers());

test.each([
  ['a set time', () => vi.setSystemTime('2030-01-01')],
  ['fake timers', () => vi.useFakeTimers()],
])("a key can be made under a user's test with %s", async (_, fake) => {
  fake();
  const { certificate } = await makeKey('hub');
  expect(new X509Certificate(certificate).validTo).toBe('Dec 31 00:00:00 2049 GMT');
});
