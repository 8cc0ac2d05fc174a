import { configureStore, type Store } from '@reduxjs/toolkit';
import { createAuthServices } from '../auth/browser/services.ts';
import type { AuthConfig } from '../auth/config.ts';
import { authReducer } from '../auth/state/auth-slice.ts';
import { startAuth } from '../auth/state/start-auth.ts';

export function startStore(config: AuthConfig): Store {
  const extraArgument = { auth: createAuthServices(config) };
  const store = configureStore({
    reducer: { auth: authReducer },
    middleware: (defaults) => defaults({ thunk: { extraArgument } }),
    // The store holds tokens.
    devTools: import.meta.env.DEV,
  });
  void store.dispatch(startAuth());
  return store;
}
