import { AuthError } from './auth-error.ts';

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

/** The app's routes, as the router sees them: without the base path. */
export const authPaths = {
  login: '/login',
  callback: '/auth',
  signIn: '/sign-in',
  afterSignIn: '/profile',
} as const;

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
