// An app written against src/auth as version 0.1.0 documented it, with that version's import paths.
// The package test type-checks it and signs in with it. Do not update it to match a change in src/auth.
import { configureStore } from '@reduxjs/toolkit';
import { useState } from 'react';
import { createRoot } from 'react-dom/client';
import { Provider, useSelector } from 'react-redux';
import { BrowserRouter, Navigate, Route, Routes } from 'react-router-dom';
import { AuthError } from '../../auth/auth-error.ts';
import { createAuthServices } from '../../auth/browser/services.ts';
import { authPaths } from '../../auth/config.ts';
import { useAuthDispatch, useSignInAtOnce } from '../../auth/react/hooks.ts';
import { ProtectedRoute } from '../../auth/react/protected-route.tsx';
import { safeReturnPath } from '../../auth/return-path.ts';
import { authReducer } from '../../auth/state/auth-slice.ts';
import { getAccessToken, renewSession } from '../../auth/state/renewal.ts';
import { selectClaims, selectSignIn, selectUser } from '../../auth/state/selectors.ts';
import { signIn } from '../../auth/state/sign-in.ts';
import { signOut, signOutHere } from '../../auth/state/sign-out.ts';
import { startAuth } from '../../auth/state/start-auth.ts';

const auth = createAuthServices({
  authority: `${location.origin}/idp/hub/oidc/2`,
  clientId: 'portal',
  redirectUri: `${location.origin}/auth`,
  postLogoutRedirectUri: `${location.origin}/`,
  scope: 'openid profile email',
  defaultFlow: 'pkce',
});
const store = configureStore({
  reducer: { auth: authReducer },
  middleware: (defaults) => defaults({ thunk: { extraArgument: { auth } } }),
  devTools: import.meta.env.DEV,
});
void store.dispatch(startAuth());

function Login() {
  useSignInAtOnce();
  return null;
}

function Callback() {
  const progress = useSelector(selectSignIn);
  return progress.status === 'completed' && <Navigate replace to={progress.returnTo} />;
}

function SignIn() {
  const dispatch = useAuthDispatch();
  return <button onClick={() => dispatch(signIn({ returnTo: safeReturnPath('/') }))}>Sign in</button>;
}

function Home() {
  const dispatch = useAuthDispatch();
  const claims = useSelector(selectClaims);
  const user = useSelector(selectUser);
  const [token, setToken] = useState('');
  const showToken = () =>
    dispatch(getAccessToken()).then(
      () => setToken('Got a token'),
      (error) => setToken(error instanceof AuthError ? error.code : 'unexpected'),
    );
  return (
    <>
      <p>Hello, {String(claims.email)}</p>
      <p>{'session' in user && user.session.generation > 0 && 'Renewed'}</p>
      <p>{token}</p>
      <button onClick={() => dispatch(renewSession())}>Renew</button>
      <button onClick={showToken}>Get a token</button>
      <button onClick={() => dispatch(signOutHere())}>Sign out here</button>
      <button onClick={() => dispatch(signOut())}>Sign out</button>
    </>
  );
}

createRoot(document.getElementById('root')!).render(
  <Provider store={store}>
    <BrowserRouter>
      <Routes>
        <Route path={authPaths.login} element={<Login />} />
        <Route path={authPaths.callback} element={<Callback />} />
        <Route path={authPaths.signIn} element={<SignIn />} />
        <Route element={<ProtectedRoute />}>
          <Route path="*" element={<Home />} />
        </Route>
      </Routes>
    </BrowserRouter>
  </Provider>,
);
