import type { TenantContext } from '../http/context.ts';

export const ISSUER_PATH = '/oidc/2';

export function issuerAt(context: TenantContext): string {
  return context.base + ISSUER_PATH;
}
