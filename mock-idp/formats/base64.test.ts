import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { toBase64 } from './base64.ts';

test.each([0, 1, 8191, 8192, 8193, 500_000])('%i bytes are encoded as Node encodes them', (length) => {
  const bytes = randomBytes(length);
  expect(toBase64(bytes)).toBe(bytes.toString('base64'));
});
