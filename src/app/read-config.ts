import { completeConfig, parseAuthority, parseFlow, parseScope, type AuthConfig } from '../auth/config.ts';
import { AuthError } from '../auth/index.ts';

export interface Client {
  authority: string;
  clientId: string;
}

export type Environment = Partial<
  Record<`VITE_OIDC_${'AUTHORITY' | 'CLIENT_ID' | 'FLOW' | 'SCOPE'}`, string>
>;

/** `appUrl` is where the portal is served, with a final slash. `fallback` is used when no provider is set. */
export function readConfig(env: Environment, appUrl: string, fallback?: Client): AuthConfig {
  const scope = env.VITE_OIDC_SCOPE?.trim();
  const flow = env.VITE_OIDC_FLOW?.trim();
  const options = {
    ...(fallback ?? readClient(env)),
    scope: scope ? parseScope(scope, 'VITE_OIDC_SCOPE') : undefined,
    defaultFlow: flow ? parseFlow(flow, 'VITE_OIDC_FLOW') : undefined,
  };
  return completeConfig(options, appUrl);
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
  return { authority: parseAuthority(authority, 'VITE_OIDC_AUTHORITY'), clientId };
}
