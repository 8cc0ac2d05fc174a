import { quote, quoteAll, Refusal } from '../../formats/refusal.ts';
import { hostsOf } from '../directory/hosts.ts';
import type { Context } from './context.ts';
import { isDomainName, locate } from './locate.ts';
import { tenantBase } from './urls.ts';

/** Makes a 404, which suggests the right URL if the mistake is a common one. */
export function notFound(context: Context): Refusal {
  const { runtime, url } = context;
  const { hosts } = hostsOf(runtime.world);
  if (isDomainName(runtime, url) && !hosts.includes(url.host)) return unknownHost(url.host, hosts);
  const cause = `${context.brand.name} has nothing at ${quote(context.url.pathname)}.`;
  return new Refusal({ reason: 'not-found', status: 404, title: 'Not found', cause, fix: suggest(context) });
}

function unknownHost(host: string, known: string[]): Refusal {
  return new Refusal({
    reason: 'unknown-host',
    status: 404,
    title: 'Unknown host',
    cause: `${quote(host)} is under the config's domain, and is neither a tenant's host nor a shared one. The request was not passed on.`,
    fix: `Add a tenant with that subdomain to the config, or use one of: ${known.join(', ')}.`,
  });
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
  if (context.sharedOrigin)
    return `This host offers only one service. Each tenant answers at its own base: ${quoteAll(bases)}.`;
  if (locate(context.runtime, context.url)) return undefined;
  return `OneLogin's paths are under the tenant's base, which is ${bases.length > 1 ? 'one of ' : ''}${quoteAll(bases)}. If your client keeps only the host of its URL, give the tenant a base_url with no path.`;
}
