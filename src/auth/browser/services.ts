import type { AuthConfig } from '../config.ts';
import { createAttemptStore, type AttemptStore } from './attempt-store.ts';
import { createLedger, indexedDbEntries, type Ledger } from './ledger.ts';
import { createPage, type Page } from './page.ts';
import { createSessionStore, type SessionStore } from './session-store.ts';
import { createTabs, type Tabs } from './tabs.ts';

/** Everything that the thunks need from outside. The store passes it as `extraArgument: { auth }`. */
export interface AuthServices {
  config: AuthConfig;
  page: Page;
  attempts: AttemptStore;
  sessions: SessionStore;
  ledger: Ledger;
  tabs: Tabs;
}

export function createAuthServices(config: AuthConfig): AuthServices {
  // Apps that share an origin must not read each other's tokens by mistake.
  const namespace = `oidc:${config.clientId}@${config.authority}`;
  return {
    config,
    page: createPage(),
    attempts: createAttemptStore(() => sessionStorage, namespace),
    sessions: createSessionStore({ browser: () => localStorage, tab: () => sessionStorage }, namespace),
    ledger: createLedger(indexedDbEntries(namespace)),
    tabs: createTabs(namespace),
  };
}
