import fc from 'fast-check';
import { expect, test } from 'vitest';
import { toBase64Url as inNode } from '../node/base64url.ts';
import { toBase64Url } from './base64url.ts';

test("agrees with Node's encoder on any text and any bytes", () => {
  const values = fc.oneof(fc.string(), fc.string({ unit: 'binary' }), fc.uint8Array({ maxLength: 300 }));
  const agrees = (value) => void expect(toBase64Url(value)).toBe(inNode(value));
  fc.assert(fc.property(values, agrees), { seed: 1, numRuns: 300 });
});
