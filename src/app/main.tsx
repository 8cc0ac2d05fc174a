import { StrictMode, type ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import { Provider } from 'react-redux';
import { BrowserRouter } from 'react-router-dom';
import { AuthError } from '../auth/auth-error.ts';
import type { AuthConfig } from '../auth/config.ts';
import { siteUrl } from '../ui/site-url.ts';
import { ConfigErrorPage } from './config-error-page.tsx';
import { readConfig } from './read-config.ts';
import { AppRoutes } from './routes.tsx';
import { startStore } from './store.ts';
import './styles.css';

function configFromEnvironment(): AuthConfig {
  const appUrl = siteUrl();
  const mock =
    import.meta.env.VITE_OIDC_AUTHORITY || import.meta.env.VITE_OIDC_CLIENT_ID
      ? undefined
      : { authority: `${appUrl}idp/hub/oidc/2`, clientId: 'portal' };
  const env = {
    VITE_OIDC_AUTHORITY: import.meta.env.VITE_OIDC_AUTHORITY,
    VITE_OIDC_CLIENT_ID: import.meta.env.VITE_OIDC_CLIENT_ID,
    VITE_OIDC_FLOW: import.meta.env.VITE_OIDC_FLOW,
    VITE_OIDC_SCOPE: import.meta.env.VITE_OIDC_SCOPE,
  };
  return readConfig(env, appUrl, mock);
}

function startApp(): ReactNode {
  try {
    const config = configFromEnvironment();
    return (
      <Provider store={startStore(config)}>
        <BrowserRouter basename={new URL(siteUrl()).pathname.slice(0, -1)}>
          <AppRoutes defaultFlow={config.defaultFlow} />
        </BrowserRouter>
      </Provider>
    );
  } catch (error) {
    if (error instanceof AuthError) return <ConfigErrorPage message={error.message} />;
    throw error;
  }
}

// A server with a public path is also reached without it, where the router would show nothing.
const { pathname: sitePath } = new URL(siteUrl());
if (!`${location.pathname}/`.startsWith(sitePath))
  history.replaceState(null, '', sitePath + location.href.slice(location.origin.length + 1));

const root = document.getElementById('root');
if (!root) throw new Error('index.html has no element with the id "root".');
createRoot(root).render(<StrictMode>{startApp()}</StrictMode>);
