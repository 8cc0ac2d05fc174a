// What a client knows of its authorization server, and of its own registration there.
import * as z from 'zod';
import type { OidcSettings } from '../../config/app-types/oidc.ts';
import type { Context } from '../../core/http/context.ts';
import { fetchJson } from '../../core/http/fetch-json.ts';
import { quote, Refusal } from '../../formats/refusal.ts';

/** The fields have the names of RFC 8414 §2. */
export interface Provider {
  issuer?: string;
  authorization_endpoint: string;
  token_endpoint: string;
  userinfo_endpoint?: string;
  token_endpoint_auth_methods_supported?: string[];
  authorization_response_iss_parameter_supported?: boolean;
}

export type OAuthProvider = Provider & { userinfo_endpoint: string };
export type OidcProvider = Provider & { issuer: string; jwks_uri: string };

export type Credentials = Pick<OidcSettings, 'client_id'> &
  Partial<Pick<OidcSettings, 'client_secret' | 'token_endpoint_auth_method'>>;

export interface Client<P extends Provider = Provider> {
  /** What people call the provider. */
  providerName: string;
  provider: P;
  credentials: Credentials;
  redirectUri: string;
}

const endpoint = z.url({ protocol: /^https?$/ });

const documentSchema = z.object({
  issuer: z.string(),
  authorization_endpoint: endpoint,
  token_endpoint: endpoint,
  jwks_uri: endpoint,
  userinfo_endpoint: endpoint.optional(),
  token_endpoint_auth_methods_supported: z.array(z.string()).optional(),
  authorization_response_iss_parameter_supported: z.boolean().optional(),
});

/** OIDC Discovery §4. */
export async function discoverProvider(context: Context, issuer: string): Promise<OidcProvider> {
  const url = `${issuer.replace(/\/$/, '')}/.well-known/openid-configuration`;
  const provider = await fetchJson(context, url, documentSchema);
  if (provider.issuer === issuer) return provider;
  throw new Refusal({
    reason: 'client-discovery-wrong-issuer',
    status: 424,
    title: 'The provider names another issuer',
    cause: `${quote(url)} gives the issuer ${quote(provider.issuer)}, and ${quote(issuer)} was expected.`,
    fix: 'Write the issuer in the config exactly as the provider does.',
  });
}

/** Plain OAuth has no discovery: these are a tenant's documented endpoints. */
export function tenantOAuthProvider(base: string): OAuthProvider {
  return {
    issuer: base,
    authorization_endpoint: `${base}/oauth/authorize`,
    token_endpoint: `${base}/oauth/token`,
    userinfo_endpoint: `${base}/oauth/profile`,
  };
}
