// react-oidc-context with only the settings that it needs, and the callback that its README asks for.
import { createRoot } from 'react-dom/client';
import { AuthProvider, useAuth } from 'react-oidc-context';

function Page() {
  const auth = useAuth();
  if (auth.isLoading) return <p>Loading</p>;
  if (auth.error) return <p>{auth.error.message}</p>;
  if (auth.isAuthenticated) return <p>Signed in as {auth.user.profile.sub}</p>;
  return <button onClick={() => auth.signinRedirect()}>Sign in</button>;
}

createRoot(document.querySelector('main')).render(
  <AuthProvider
    authority={import.meta.env.AUTHORITY}
    client_id="react-oidc-context"
    redirect_uri={`${location.origin}/`}
    onSigninCallback={() => history.replaceState({}, '', location.pathname)}
  >
    <Page />
  </AuthProvider>,
);
