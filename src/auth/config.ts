import { AuthError } from './auth-error.ts';
import { isText, quote } from './json.ts';

export type Flow = 'pkce' | 'implicit';

export interface AuthConfig {
  /** The provider's issuer URL. */
  authority: string;
  clientId: string;
  redirectUri: string;
  postLogoutRedirectUri: string;
  scope: string;
  defaultFlow: Flow;
}

/** The app's routes, without the base path. Change them to suit your app. */
export const authPaths = {
  login: '/login',
  callback: '/auth',
  signIn: '/sign-in',
  afterSignIn: '/profile',
} as const;

/** `completeConfig` gives a default to every option but `authority` and `clientId`. */
export type AuthOptions = Pick<AuthConfig, 'authority' | 'clientId'> & Partial<AuthConfig>;

/** Checks the options and fills in the defaults. `appUrl` is where the app is served, with a final slash. */
export function completeConfig(options: AuthOptions, appUrl: string): AuthConfig {
  if (!isText(options.clientId)) {
    throw new AuthError(
      'bad-config',
      `The clientId option is ${quote(options.clientId)}. Set it to your app's client ID at the provider.`,
    );
  }
  return {
    authority: parseAuthority(options.authority, 'The authority option'),
    clientId: options.clientId,
    redirectUri: parseUrl(
      options.redirectUri ?? new URL(`.${authPaths.callback}`, appUrl).href,
      'The redirectUri option',
    ),
    postLogoutRedirectUri: parseUrl(
      options.postLogoutRedirectUri ?? appUrl,
      'The postLogoutRedirectUri option',
    ),
    scope: parseScope(options.scope ?? 'openid profile email', 'The scope option'),
    defaultFlow: parseFlow(options.defaultFlow ?? 'pkce', 'The defaultFlow option'),
  };
}

export function parseAuthority(value: string, source: string): string {
  if (/^https?:\/\/[^\s/?#][^\s?#]*$/.test(value) && !value.includes('/.well-known/')) return value;
  throw new AuthError(
    'bad-config',
    `${source} is ${quote(value)}. Set it to the provider's issuer URL, such as https://SUBDOMAIN.onelogin.com/oidc/2.`,
  );
}

function parseUrl(value: string, source: string): string {
  if (/^https?:\/\/[^\s/]/.test(value)) return value;
  throw new AuthError(
    'bad-config',
    `${source} is ${quote(value)}. Set it to a whole URL, with its scheme and host.`,
  );
}

export function parseScope(value: string, source: string): string {
  const scopes = value.trim().split(/\s+/);
  if (scopes.includes('openid')) return scopes.join(' ');
  throw new AuthError(
    'bad-config',
    `${source} is "${value}". It must be a space-separated list that includes "openid".`,
  );
}

export function isFlow(value: unknown): value is Flow {
  return value === 'pkce' || value === 'implicit';
}

export function parseFlow(value: string, source: string): Flow {
  if (isFlow(value)) return value;
  throw new AuthError(
    'bad-config',
    `${source} is "${value}". Set it to "pkce" or "implicit", or leave it out.`,
  );
}
