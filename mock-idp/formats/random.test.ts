import { expect, test } from 'vitest';
import { randomHex, randomText } from './random.ts';

test('values are whole and never repeat, across refills of the pool', () => {
  const values = Array.from({ length: 2000 }, () => randomText(21) + randomHex(16));
  expect(values.filter((value) => !/^[\w-]{21}[\da-f]{16}$/.test(value))).toEqual([]);
  expect(new Set(values.map((value) => value.slice(0, 21))).size).toBe(2000);
  expect(randomText(5000)).toHaveLength(5000);
});
