// Most apps need only these names.
export { setupAuth } from './setup-auth.ts';
export { useAuth } from './react/use-auth.ts';
export { AuthApp } from './react/auth-app.tsx';
export { authRoutes } from './react/auth-routes.tsx';
export { ProtectedRoute } from './react/protected-route.tsx';
export { authPaths } from './config.ts';
export { AuthError } from './auth-error.ts';

// An app that already has a Redux store uses these in place of `setupAuth`.
export { authReducer } from './state/auth-slice.ts';
export { createAuthServices } from './browser/services.ts';
export { startAuth } from './state/start-auth.ts';

// Code outside React uses this selector and these thunks in place of `useAuth`.
export { selectClaims } from './state/selectors.ts';
export { signIn } from './state/sign-in.ts';
export { signOut, signOutHere } from './state/sign-out.ts';
export { getAccessToken, renewSession } from './state/renewal.ts';
