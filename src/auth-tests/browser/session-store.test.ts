import { beforeEach, expect, test } from 'vitest';
import { fakeStorage, refuse } from '../testing/fake-browser.ts';
import { createSessionStore } from '../../auth/browser/session-store.ts';

const key = 'test:session';
const session = {
  id: 'a',
  generation: 0,
  flow: 'pkce',
  remember: true,
  idToken: 'id',
  accessToken: 'access',
  claims: { iss: 'https://provider.test', sub: '101', iat: 1, exp: 2 },
  renewAt: 1000,
  expiresAt: 2000,
};

let browser, tab, store;
beforeEach(() => {
  [browser, tab] = [fakeStorage(), fakeStorage()];
  store = createSessionStore({ browser: () => browser, tab: () => tab }, 'test');
});

test('a remembered session is a versioned record in localStorage only', () => {
  store.save({ ...session, remember: false });
  store.save(session);
  expect(JSON.parse(browser.getItem(key))).toEqual({ version: 1, session });
  expect(store.load()).toEqual({ session, keptIn: 'browser' });
  expect(tab.items.size).toBe(0);
});

test('any other session stays in the tab', () => {
  store.save({ ...session, remember: false });
  expect(store.load().keptIn).toBe('tab');
  expect(browser.items.size).toBe(0);
});

test.each([
  '{"version":1,"sess',
  'null',
  '[]',
  JSON.stringify({ session }),
  ...Object.keys(session).map((field) =>
    JSON.stringify({ version: 1, session: { ...session, [field]: null } }),
  ),
])('a corrupt record reads as none, and is replaced (%#)', (record) => {
  browser.setItem(key, record);
  expect(store.load()).toBeUndefined();
  expect(store.save(session).keptIn).toBe('browser');
});

test('a record of a newer version is not read, overwritten or removed', () => {
  const record = JSON.stringify({ version: 2, session });
  browser.setItem(key, record);
  expect(store.load()).toBeUndefined();
  expect(store.save(session).keptIn).toBe('tab');
  store.forgetOtherUsers(session);
  store.clear();
  expect(browser.getItem(key)).toBe(record);
});

test('a full storage passes the session down', () => {
  browser.setItem = refuse;
  expect(store.save(session).keptIn).toBe('tab');
  tab.setItem = refuse;
  expect(store.save(session).keptIn).toBe('memory');
  expect(store.load()).toBeUndefined();
});

test('blocked storage throws nothing', () => {
  const blocked = createSessionStore({ browser: refuse, tab: refuse }, 'test');
  blocked.clear();
  expect(blocked.load()).toBeUndefined();
  expect(blocked.save(session).keptIn).toBe('memory');
});

test('removing one session leaves another', () => {
  store.save(session);
  store.remove({ ...session, id: 'b' });
  expect(store.load().session).toEqual(session);
});
