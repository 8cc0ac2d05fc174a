import type { Store } from '@reduxjs/toolkit';
import type { ReactNode } from 'react';
import { Provider } from 'react-redux';
import { BrowserRouter, Route, Routes } from 'react-router-dom';
import { authRoutes } from './auth-routes.tsx';
import { ProtectedRoute } from './protected-route.tsx';

/**
 * Shows its children only to a signed-in user, and provides the store, the router and the sign-in pages.
 * An app with public pages or a router of its own uses `authRoutes` and `ProtectedRoute` instead.
 *
 * @example
 * <AuthApp store={setupAuth(options)}><Home /></AuthApp>
 */
export function AuthApp({ store, children }: { store: Store; children: ReactNode }): ReactNode {
  return (
    <Provider store={store}>
      <BrowserRouter>
        <Routes>
          {authRoutes()}
          <Route element={<ProtectedRoute />}>
            <Route path="*" element={children} />
          </Route>
        </Routes>
      </BrowserRouter>
    </Provider>
  );
}
