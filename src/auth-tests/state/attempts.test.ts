import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { completeSignIn, signIn } from '../../auth/state/sign-in.ts';
import { signOutHere } from '../../auth/state/sign-out.ts';
import { fakeBrowser, refuse } from '../testing/fake-browser.ts';
import { fakeProvider, networkDown } from '../testing/fake-provider.ts';

let provider, browser, tab;
beforeEach(() => {
  provider = fakeProvider();
  browser = fakeBrowser(provider);
  tab = browser.newTab();
});
afterEach(() => vi.useRealTimers());

const stateOf = (callback) => new URL(callback).searchParams.get('state');

/** Handles a response without loading a page, so that the store stays as it is. */
function receive(callback) {
  tab.url = new URL(callback);
  return tab.dispatch(completeSignIn());
}

test('storage mirrors the attempts of the store, and the next page restores them', async () => {
  await tab.authorize();
  const { attempts } = tab.state();
  expect(attempts.pending).toHaveLength(1);
  expect(JSON.parse(tab.storage.getItem('test:attempts'))).toEqual({ version: 1, ...attempts });
  expect((await tab.open('/')).state().attempts).toEqual(attempts);
});

test('the callback takes the nonce and the verifier from the store, and spends the attempt there', async () => {
  const callback = await tab.authorize();
  tab.storage.items.clear();
  await receive(callback);
  expect(tab.state()).toMatchObject({ user: { status: 'signed-in' }, attempts: { pending: [] } });
});

test('an attempt that is only in storage is not accepted', async () => {
  const other = browser.newTab();
  const callback = await other.authorize();
  await tab.open('/');
  tab.storage.setItem('test:attempts', other.storage.getItem('test:attempts'));
  await receive(callback);
  expect(tab.state().signIn.failure.code).toBe('unknown-state');
});

test('an attempt in the store expires after an hour', async () => {
  const callback = await tab.authorize();
  vi.setSystemTime(Date.now() + 3_600_000);
  await receive(callback);
  expect(tab.state().signIn.failure.code).toBe('unknown-state');
});

test('a page revived by Back forgets an attempt that a later page has spent', async () => {
  await tab.authorize();
  await browser.newTab(tab.storage).open(await provider.authorize(tab.left.url));
  tab.fire('restored');
  expect(tab.state().attempts.pending).toEqual([]);
});

test('signing out here drops the attempts from the store and the storage', async () => {
  await tab.authorize();
  await tab.dispatch(signOutHere());
  expect([tab.state().attempts, tab.storage.items.size]).toEqual([{ pending: [] }, 0]);
});

test.each(['{', '{"version":1,"pending":7}', '{"version":1,"pending":[{}],"lastRequest":1}'])(
  'works on top of the corrupt record %s',
  async (record) => {
    tab.storage.setItem('test:attempts', record);
    expect((await tab.open('/')).state().attempts).toEqual({ pending: [] });
    expect((await tab.signIn()).state().user.status).toBe('signed-in');
  },
);

test('keeps the five latest attempts', async () => {
  const states = [];
  while (states.length < 6) states.push(stateOf(await tab.authorize()));
  await tab.open('/');
  expect(tab.state().attempts.pending.map(({ state }) => state)).toEqual(states.slice(1));
});

test('an attempt is good once, even if the storage has filled up since', async () => {
  const callback = await tab.authorize();
  tab.storage.setItem = refuse;
  provider.once('/token', networkDown);
  expect((await tab.open(callback)).state().signIn.failure.code).toBe('provider-unavailable');
  expect((await tab.open(callback)).state().signIn.failure.code).toBe('unknown-state');
});

test('names a record of a newer version, and leaves it', async () => {
  tab.storage.setItem('test:attempts', '{"version":2}');
  await (await tab.open('/login')).dispatch(signIn());
  expect(tab.state().signIn.failure.message).toMatch(/newer version/);
  expect(tab.storage.getItem('test:attempts')).toBe('{"version":2}');
});
