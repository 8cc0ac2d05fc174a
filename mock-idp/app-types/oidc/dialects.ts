// The same code serves OIDC, OneLogin's first version of OIDC, and plain OAuth. Each dialect has its own path.
import { sharedHosts } from '../../config/domain.ts';
import type { TenantContext } from '../../core/http/context.ts';

export type ResponseType = 'code' | 'id_token token' | 'id_token';

export interface Dialect {
  path: string;
  appType: 'oidc' | 'oauth';
  responseTypes: ResponseType[];
  /** OneLogin's first version has opaque access tokens and ISO dates. */
  legacy: boolean;
}

const responseTypes: ResponseType[] = ['code', 'id_token token', 'id_token'];

export const OIDC: Dialect = { path: '/oidc/2', appType: 'oidc', responseTypes, legacy: false };
export const LEGACY_OIDC: Dialect = { path: '/oidc', appType: 'oidc', responseTypes, legacy: true };
export const PLAIN_OAUTH: Dialect = {
  path: '/oauth',
  appType: 'oauth',
  responseTypes: ['code'],
  legacy: false,
};

export function dialectOf({ path }: TenantContext): Dialect {
  return [OIDC, PLAIN_OAUTH].find((dialect) => path.startsWith(`${dialect.path}/`)) ?? LEGACY_OIDC;
}

/** The query parameter that names the shared host from which an authorization request was handed over. */
export const ISSUER_HOST = 'issuer_host';

export function issuerAt(context: TenantContext): string {
  const dialect = dialectOf(context);
  if (dialect === LEGACY_OIDC) return (sharedIssuerOrigin(context) ?? context.base) + dialect.path;
  return dialect === PLAIN_OAUTH ? context.base : context.base + dialect.path;
}

function sharedIssuerOrigin({ sharedOrigin, runtime, url }: TenantContext): string | undefined {
  const host = url.searchParams.get(ISSUER_HOST) ?? '';
  return (
    sharedOrigin ?? (sharedHosts(runtime.world.domain).get(host) === 'oidc' ? `https://${host}` : undefined)
  );
}
