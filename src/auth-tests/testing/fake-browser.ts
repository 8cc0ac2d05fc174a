import { configureStore } from '@reduxjs/toolkit';
import { createAttemptStore } from '../../auth/browser/attempt-store.ts';
import { createLedger } from '../../auth/browser/ledger.ts';
import { createSessionStore } from '../../auth/browser/session-store.ts';
import { authReducer } from '../../auth/state/auth-slice.ts';
import { signIn } from '../../auth/state/sign-in.ts';
import { startAuth } from '../../auth/state/start-auth.ts';
import { clientId, issuer } from './fake-provider.ts';

export const appUrl = 'https://portal.test';

const config = {
  authority: issuer,
  clientId,
  redirectUri: `${appUrl}/auth`,
  postLogoutRedirectUri: `${appUrl}/`,
  scope: 'openid profile',
  defaultFlow: 'pkce',
};

export function fakeStorage(entries = []) {
  const items = new Map(entries);
  return {
    items,
    getItem: (key) => items.get(key) ?? null,
    setItem: (key, value) => void items.set(key, value),
    removeItem: (key) => void items.delete(key),
  };
}

export function refuse() {
  throw new DOMException('The quota has been exceeded', 'QuotaExceededError');
}

/** Tabs that share localStorage, a ledger, a lock and a channel, as they would in one browser. */
export function fakeBrowser(provider) {
  const local = fakeStorage();
  const pages = new Set();
  let entries = [];
  let lock = Promise.resolve();
  const ledger = createLedger(async (change) => (entries = change(entries)));

  function tabsFor(page) {
    return {
      post(message) {
        for (const other of pages) {
          if (other !== page)
            queueMicrotask(() => other.listeners.forEach((listener) => listener(structuredClone(message))));
        }
      },
      listen(listener) {
        page.listeners.add(listener);
        return () => page.listeners.delete(listener);
      },
      exclusively(task) {
        const result = lock.then(task);
        lock = result.catch(() => {});
        return result;
      },
    };
  }

  function newTab(storage = fakeStorage()) {
    let page;
    let store;
    const tab = {
      storage,
      url: undefined,
      left: undefined,
      /** The type of every action that this tab's stores have received, through all of its pages. */
      actions: [],
      state: () => store.getState().auth,
      session: () => tab.state().user.session,
      dispatch: (action) => store.dispatch(action),
      fire: (event) => page.events[event](),
      close: () => pages.delete(page),
      duplicate: () => newTab(fakeStorage(storage.items)).open('/profile'),
      async open(url, { isSecure = true } = {}) {
        tab.close();
        tab.url = new URL(url, appUrl);
        page = {
          isSecure,
          listeners: new Set(),
          events: {},
          url: () => tab.url,
          scrubUrl: () => (tab.url = new URL(tab.url.pathname, appUrl)),
          leave: (to, { replace }) => (tab.left = { url: new URL(to), replace }),
          on: (event, listener) => (page.events[event] = listener),
        };
        pages.add(page);
        const attempts = createAttemptStore(() => storage, 'test');
        const sessions = createSessionStore({ browser: () => local, tab: () => storage }, 'test');
        const auth = { config, page, attempts, sessions, ledger, tabs: tabsFor(page) };
        store = configureStore({
          reducer: { auth: authReducer },
          middleware: (defaults) =>
            defaults({ immutableCheck: false, thunk: { extraArgument: { auth } } }).concat(
              () => (next) => (action) => (tab.actions.push(action.type), next(action)),
            ),
        });
        await store.dispatch(startAuth());
        return tab;
      },
      /** Goes to the provider, and gives the callback URL without opening it. */
      async authorize(options) {
        await tab.open('/login');
        await tab.dispatch(signIn(options));
        return provider.authorize(tab.left.url);
      },
      signIn: async (options) => tab.open(await tab.authorize(options)),
    };
    return tab;
  }

  return { local, newTab };
}
