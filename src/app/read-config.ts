import { AuthError } from '../auth/auth-error.ts';
import { authPaths, parseFlow, type AuthConfig } from '../auth/config.ts';

export interface Client {
  authority: string;
  clientId: string;
}

export type Environment = Partial<
  Record<`VITE_OIDC_${'AUTHORITY' | 'CLIENT_ID' | 'FLOW' | 'SCOPE'}`, string>
>;

/** `appUrl` is where the portal is served, with a final slash. `fallback` is used when no provider is set. */
export function readConfig(env: Environment, appUrl: string, fallback?: Client): AuthConfig {
  return {
    ...(fallback ?? readClient(env)),
    redirectUri: new URL(`.${authPaths.callback}`, appUrl).href,
    postLogoutRedirectUri: appUrl,
    scope: readScope(env.VITE_OIDC_SCOPE?.trim() || 'openid profile email'),
    defaultFlow: parseFlow(env.VITE_OIDC_FLOW?.trim() || 'pkce', 'VITE_OIDC_FLOW'),
  };
}

function readClient(env: Environment): Client {
  const authority = env.VITE_OIDC_AUTHORITY?.trim();
  const clientId = env.VITE_OIDC_CLIENT_ID?.trim();
  if (!authority || !clientId) {
    throw new AuthError(
      'bad-config',
      `${authority ? 'VITE_OIDC_CLIENT_ID' : 'VITE_OIDC_AUTHORITY'} is not set. Set both VITE_OIDC_AUTHORITY and VITE_OIDC_CLIENT_ID to use your own provider, or neither to use the mock.`,
    );
  }
  if (!/^https?:\/\/[^\s/?#][^\s?#]*$/.test(authority) || authority.includes('/.well-known/')) {
    throw new AuthError(
      'bad-config',
      `VITE_OIDC_AUTHORITY is "${authority}". Set it to the provider's issuer URL, such as https://SUBDOMAIN.onelogin.com/oidc/2.`,
    );
  }
  return { authority, clientId };
}

function readScope(scope: string): string {
  const scopes = scope.split(/\s+/);
  if (scopes.includes('openid')) return scopes.join(' ');
  throw new AuthError(
    'bad-config',
    `VITE_OIDC_SCOPE is "${scope}". It must be a space-separated list that includes "openid".`,
  );
}
