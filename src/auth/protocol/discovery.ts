import { AuthError } from '../auth-error.ts';
import type { AuthConfig } from '../config.ts';
import { isText, quote, type JsonObject } from '../json.ts';
import { fetchJson } from './fetch-json.ts';

export interface Metadata {
  issuer: string;
  authorization_endpoint: string;
  jwks_uri: string;
  token_endpoint?: string;
  userinfo_endpoint?: string;
  end_session_endpoint?: string;
  authorization_response_iss_parameter_supported: boolean;
}

export interface Provider {
  config: AuthConfig;
  metadata: Metadata;
}

/** Nothing is cached, so that the app can report a provider that is down before the browser leaves for it. */
export async function discover(config: AuthConfig): Promise<Provider> {
  const document = await fetchJson(`${withoutSlash(config.authority)}/.well-known/openid-configuration`);
  const issuer = checkIssuer(document, config.authority);
  const required = (name: string): string => checkEndpoint(name, document[name], issuer);
  const optional = (name: string): string | undefined => (document[name] ? required(name) : undefined);
  const metadata = {
    issuer,
    authorization_endpoint: required('authorization_endpoint'),
    jwks_uri: required('jwks_uri'),
    token_endpoint: optional('token_endpoint'),
    userinfo_endpoint: optional('userinfo_endpoint'),
    end_session_endpoint: optional('end_session_endpoint'),
    authorization_response_iss_parameter_supported:
      document.authorization_response_iss_parameter_supported === true,
  };
  return { config, metadata };
}

// OIDC Discovery §4.3.
function checkIssuer({ issuer }: JsonObject, authority: string): string {
  if (isText(issuer) && withoutSlash(issuer) === withoutSlash(authority)) return issuer;
  throw new AuthError(
    'bad-config',
    `The issuer in the provider's discovery document is ${quote(issuer)}, but the configured authority is "${authority}". Set the authority to the provider's issuer.`,
  );
}

function checkEndpoint(name: string, url: unknown, issuer: string): string {
  const allowed = issuer.startsWith('http://') ? /^https?:\/\// : /^https:\/\//;
  if (isText(url) && allowed.test(url)) return url;
  throw new AuthError(
    'bad-config',
    `The ${name} in the provider's discovery document is ${quote(url)}; an https URL was expected.`,
  );
}

function withoutSlash(url: string): string {
  return url.replace(/\/$/, '');
}
