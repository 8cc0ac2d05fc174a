export type PageEvent = 'restored' | 'storage-changed' | 'fragment-changed' | 'online' | 'tick';

/** The document that the app runs in. */
export interface Page {
  isSecure: boolean;
  url(): URL;
  /** Takes the query and the fragment out of the address bar and the tab's history. */
  scrubUrl(): void;
  leave(url: string, options: { replace: boolean }): void;
  on(event: PageEvent, listener: () => void): void;
}

export function createPage(): Page {
  const subscribe: Record<PageEvent, (listener: () => void) => void> = {
    restored: (listener) => addEventListener('pageshow', ({ persisted }) => persisted && listener()),
    'storage-changed': (listener) => addEventListener('storage', listener),
    'fragment-changed': (listener) => addEventListener('hashchange', listener),
    online: (listener) => addEventListener('online', listener),
    // A timer stops while the device sleeps, so the session is checked every second instead.
    tick: (listener) => setInterval(listener, 1000),
  };
  return {
    isSecure: isSecureContext,
    url: () => new URL(location.href),
    scrubUrl: () => history.replaceState(history.state, '', location.pathname),
    leave: (url, { replace }) => (replace ? location.replace(url) : location.assign(url)),
    on: (event, listener) => subscribe[event](listener),
  };
}
