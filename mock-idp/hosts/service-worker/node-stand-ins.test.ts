import { expect, test } from 'vitest';
import { Buffer } from './node-stand-ins.ts';

test.each([
  ['AAEC/w==', 'AAEC\n/w==', true],
  ['AAEC/w==', 'AAEC/g==', false],
  ['AAEC/w==', 'AAEC', false],
  ['not base64!', 'not base64!', false],
])('the digests %j and %j are equal: %s', (one, other, equal) => {
  expect(Buffer.from(one).equals(Buffer.from(other))).toBe(equal);
});
