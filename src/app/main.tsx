import { StrictMode, type ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import { Provider } from 'react-redux';
import { BrowserRouter } from 'react-router-dom';
import type { TenantInfo } from '../../mock-idp/control/types.ts';
import type { AuthConfig } from '../auth/config.ts';
import { AuthError, setupAuth } from '../auth/index.ts';
import { callControl } from '../control/call-control.ts';
import { siteUrl } from '../ui/site-url.ts';
import { ConfigErrorPage } from './config-error-page.tsx';
import { MOCK_CLIENT } from './mock-client.ts';
import { readConfig } from './read-config.ts';
import { AppRoutes } from './routes.tsx';
import './styles.css';

// The path keeps its final slash, so that the link to the home page stays in a service worker's scope.
const SITE_PATH = new URL(siteUrl()).pathname;

/** A `domain` or a `base_url` moves the tenant's issuer, so the mock is asked for it. */
async function mockClient(): Promise<{ authority: string; clientId: string }> {
  const { tenant, clientId } = MOCK_CLIENT;
  const answer = await callControl<TenantInfo[]>('/tenants');
  const found = answer.status === 'ok' ? answer.value.find(({ key }) => key === tenant) : undefined;
  return { authority: found?.issuer ?? `${siteUrl()}idp/${tenant}/oidc/2`, clientId };
}

async function configFromEnvironment(): Promise<AuthConfig> {
  const appUrl = siteUrl();
  const mock =
    import.meta.env.VITE_OIDC_AUTHORITY || import.meta.env.VITE_OIDC_CLIENT_ID
      ? undefined
      : await mockClient();
  const env = {
    VITE_OIDC_AUTHORITY: import.meta.env.VITE_OIDC_AUTHORITY,
    VITE_OIDC_CLIENT_ID: import.meta.env.VITE_OIDC_CLIENT_ID,
    VITE_OIDC_FLOW: import.meta.env.VITE_OIDC_FLOW,
    VITE_OIDC_SCOPE: import.meta.env.VITE_OIDC_SCOPE,
  };
  return readConfig(env, appUrl, mock);
}

/** If the URL lacks the portal's base path or its final slash, no route would match, so this adds them. */
function moveUnderSitePath(): void {
  const { pathname, search, hash } = location;
  if (pathname.startsWith(SITE_PATH)) return;
  const route = `${pathname}/` === SITE_PATH ? '' : pathname.slice(1);
  history.replaceState(null, '', SITE_PATH + route + search + hash);
}

async function startApp(): Promise<ReactNode> {
  try {
    const config = await configFromEnvironment();
    return (
      <Provider store={setupAuth({ ...config, devTools: import.meta.env.DEV })}>
        <BrowserRouter basename={SITE_PATH}>
          <AppRoutes defaultFlow={config.defaultFlow} />
        </BrowserRouter>
      </Provider>
    );
  } catch (error) {
    if (error instanceof AuthError) return <ConfigErrorPage message={error.message} />;
    throw error;
  }
}

moveUnderSitePath();
const root = document.getElementById('root');
if (!root) throw new Error('index.html has no element with the id "root".');
void startApp().then((app) => createRoot(root).render(<StrictMode>{app}</StrictMode>));
