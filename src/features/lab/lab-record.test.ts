import { expect, test } from 'vitest';
import { labStore, NEW_RECORD } from './lab-record.ts';

function storeHolding(text: string | null) {
  return labStore(() => ({ getItem: () => text, setItem: (_, value) => (text = value), removeItem() {} }));
}

test('a record is read back as it was written', () => {
  const store = storeHolding(null);
  const record = { ...NEW_RECORD, rows: { initiate: { notCounted: 'it was refused' } } };
  expect(store.write(record)).toBe(true);
  expect(store.read()).toEqual(record);
});

test.each([
  ['no JSON', '{"wish'],
  [
    'an unknown path',
    JSON.stringify({ version: 1, rows: {}, wish: { ...NEW_RECORD.wish, path: 'side-door' } }),
  ],
  [
    'a row of the wrong shape',
    JSON.stringify({ version: 1, ...NEW_RECORD, rows: { direct: { figures: 3 } } }),
  ],
])('a record with %s gives way to a new one', (_, text) => {
  expect(storeHolding(text).read()).toBe(NEW_RECORD);
});

test("a later version's record is neither read nor overwritten", () => {
  const store = storeHolding(JSON.stringify({ version: 2, ...NEW_RECORD }));
  expect(store.read()).toBe(NEW_RECORD);
  expect(store.write(NEW_RECORD)).toBe(false);
});
