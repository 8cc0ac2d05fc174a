import { configureStore, type Store } from '@reduxjs/toolkit';
import { createAuthServices } from './browser/services.ts';
import { completeConfig, type AuthOptions } from './config.ts';
import { authReducer } from './state/auth-slice.ts';
import type { AuthDispatch } from './state/auth-thunk.ts';
import type { StateWithAuth } from './state/selectors.ts';
import { startAuth } from './state/start-auth.ts';

interface SetupOptions extends AuthOptions {
  /** Connects the Redux DevTools. It is off by default, because the store holds tokens. */
  devTools?: boolean;
}

/**
 * Creates the store, resumes a stored session, and handles the provider's response if the URL holds one.
 * Call it once, before the first render. It throws an `AuthError` if an option is wrong.
 *
 * @example
 * const store = setupAuth({ authority: 'https://SUBDOMAIN.onelogin.com/oidc/2', clientId: 'CLIENT_ID' });
 */
export function setupAuth(options: SetupOptions): Store<StateWithAuth> & { dispatch: AuthDispatch } {
  const auth = createAuthServices(completeConfig(options, `${location.origin}/`));
  const store = configureStore({
    reducer: { auth: authReducer },
    middleware: (defaults) => defaults({ thunk: { extraArgument: { auth } } }),
    devTools: options.devTools ?? false,
  });
  void store.dispatch(startAuth());
  return store;
}
