import { quote, quoteAll, Refusal } from '../../formats/refusal.ts';
import type { Context } from './context.ts';
import { locate } from './locate.ts';
import { tenantBase } from './urls.ts';

/** Makes a 404, which suggests the right URL if the mistake is a common one. */
export function notFound(context: Context): Refusal {
  const cause = `${context.brand.name} has nothing at ${quote(context.url.pathname)}.`;
  return new Refusal({ reason: 'not-found', status: 404, title: 'Not found', cause, fix: suggest(context) });
}

function suggest(context: Context): string | undefined {
  const inTenant = context.party.startsWith('idp/');
  const bases = inTenant
    ? [context.base]
    : [...context.runtime.world.tenants.values()].map((tenant) => tenantBase(context, tenant));
  if (/\/oidc\b|\/\.well-known\//.test(context.path)) {
    const issuers = quoteAll(bases.map((base) => `${base}/oidc/2`));
    return `The OIDC issuer is ${bases.length > 1 ? 'one of ' : ''}${issuers}, and discovery is at <issuer>/.well-known/openid-configuration.`;
  }
  if (context.path.startsWith('/idp/')) return `The tenants are at ${quoteAll(bases)}.`;
  if (locate(context.runtime, context.url)) return undefined;
  return `OneLogin's paths are under the tenant's base, which is ${bases.length > 1 ? 'one of ' : ''}${quoteAll(bases)}. If your client keeps only the host of its URL, give the tenant a base_url with no path.`;
}
