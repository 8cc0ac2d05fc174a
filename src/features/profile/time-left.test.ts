import { expect, test } from 'vitest';
import { formatTimeLeft } from './time-left.tsx';

test.each([
  [7_265_000, '2 h 1 min 5 s'],
  [3_599_999, '59 min 59 s'],
  [9000, '9 s'],
  [0, 'Expired'],
])('%i ms reads "%s"', (milliseconds, text) => {
  expect(formatTimeLeft(milliseconds)).toBe(text);
});
