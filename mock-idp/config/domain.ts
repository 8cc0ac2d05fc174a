// The top-level key `domain`, under which the mock answers at OneLogin's own addresses.
import { quote } from '../formats/refusal.ts';
import type { Problem } from './problems.ts';
import { text } from './values.ts';

/** The names under the domain that all tenants share, each with the service that it offers. */
const SHARED_NAMES = [
  ['api.us', 'api'],
  ['api.eu', 'api'],
  ['app', 'app'],
  ['openid-connect', 'oidc'],
  ['openid-connect-eu', 'oidc'],
] as const;

export type ServiceName = (typeof SHARED_NAMES)[number][1];

interface Addressed {
  domain?: string;
  tenants: Record<string, { base_url?: string; apps: { id: number; saml?: object }[] }>;
}

export const domainSchema = text
  .toLowerCase()
  .regex(
    /^([a-z0-9]([a-z0-9-]*[a-z0-9])?\.)+[a-z]([a-z0-9-]*[a-z0-9])?$/,
    'is not a domain: write a name such as onelogin.com, with no scheme, port, path or wildcard',
  )
  .describe("Serves each tenant at https://<subdomain>.<domain>, and OneLogin's shared hosts beside them.");

/** The service of each shared host, by the host's whole name. Without a domain there are none. */
export function sharedHosts(domain: string | undefined): Map<string, ServiceName> {
  return new Map(domain ? SHARED_NAMES.map(([name, service]) => [`${name}.${domain}`, service]) : []);
}

export function subdomainUrl(key: string, domain: string): string {
  return `https://${key}.${domain}`;
}

/** Finds each tenant that would live where a shared host or another tenant does. */
export function* checkAddresses({ domain, tenants }: Addressed): Generator<Problem> {
  if (!domain) return;
  const owners = new Map<string, string>();
  for (const [key, { base_url }] of Object.entries(tenants)) {
    const url = base_url ?? subdomainUrl(key, domain);
    const fault = URL.canParse(url) ? whyTaken(url, domain, owners.get(url)) : 'is not a valid URL';
    owners.set(url, key);
    if (!fault) continue;
    yield {
      path: base_url ? ['tenants', key, 'base_url'] : ['tenants', key],
      message: `puts the tenant at ${url}, which ${fault}: give it another ${base_url ? 'base_url' : 'key, or a base_url'}`,
    };
  }
}

function whyTaken(url: string, domain: string, owner: string | undefined): string | undefined {
  if (sharedHosts(domain).has(new URL(url).host)) return 'is on a host that all tenants share';
  return owner && `is the address of ${quote(owner)}`;
}

/** OneLogin numbers the apps of all tenants together, so `app.<domain>` has room for each id only once. */
export function* repeatedSamlIds({ domain, tenants }: Addressed): Generator<Problem> {
  if (!domain) return;
  const owners = new Map<number, string>();
  for (const [key, { apps }] of Object.entries(tenants)) {
    for (const [index, { id, saml }] of apps.entries()) {
      if (!saml) continue;
      const owner = owners.get(id) ?? key;
      owners.set(id, owner);
      if (owner === key) continue;
      yield {
        path: ['tenants', key, 'apps', index],
        message: `has the id ${id}, as a SAML app of ${quote(owner)} does, so its issuer is on its tenant's host and not on app.${domain}: give it an id of its own`,
      };
    }
  }
}
