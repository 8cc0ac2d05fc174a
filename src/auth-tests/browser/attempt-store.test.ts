import { expect, test } from 'vitest';
import { createAttempt } from '../../auth/attempt.ts';
import { fakeStorage, refuse } from '../testing/fake-browser.ts';
import { createAttemptStore } from '../../auth/browser/attempt-store.ts';

const newAttempt = () => createAttempt({ flow: 'pkce', returnTo: '/profile', remember: false });

function storeWith(record) {
  const storage = fakeStorage(record && [['test:attempts', record]]);
  return { storage, store: createAttemptStore(() => storage, 'test') };
}

test.each(['{', '{"version":1,"pending":7}', '{"version":1,"pending":[{}],"lastRequest":1}'])(
  'works on top of the corrupt record %s',
  (record) => {
    const { store } = storeWith(record);
    const attempt = newAttempt();
    expect(store.lastRequest()).toBeUndefined();
    store.add(attempt);
    expect(store.take(attempt.state)).toEqual(attempt);
  },
);

test('keeps the five latest attempts', () => {
  const { store } = storeWith();
  const attempts = Array.from({ length: 6 }, newAttempt);
  attempts.forEach(store.add);
  expect(attempts.map(({ state }) => store.take(state))).toEqual([undefined, ...attempts.slice(1)]);
});

test('an attempt is good once, even if the storage has filled up since', () => {
  const { storage, store } = storeWith();
  const attempt = newAttempt();
  store.add(attempt);
  storage.setItem = refuse;
  expect([store.take(attempt.state), store.take(attempt.state)]).toEqual([attempt, undefined]);
});

test('names a record of a newer version, and leaves it', () => {
  const { storage, store } = storeWith('{"version":2}');
  expect(() => store.add(newAttempt())).toThrow(/newer version/);
  expect(storage.getItem('test:attempts')).toBe('{"version":2}');
});
