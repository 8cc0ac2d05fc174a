// The one place that works out which party of the mock a URL belongs to, and where each party lives.
import { type ServiceName, sharedHosts } from '../../config/domain.ts';
import { hostsOf, isUnderDomain } from '../directory/hosts.ts';
import type { Tenant } from '../directory/world.ts';
import type { Runtime } from '../runtime.ts';
import { tenantBase } from './urls.ts';

/**
 * A party under the mock's `root`. At a `shared` host, the request's content picks the tenant. A `stray` URL looks
 * like the mock's but names no tenant that exists.
 */
export type Owner = { root: string } & (
  | { kind: 'tenant'; tenant: Tenant }
  | { kind: 'shared'; service: ServiceName; host: string }
  | { kind: 'demo-app'; name: string }
  | { kind: 'control' }
  | { kind: 'stray' }
);

/** The owner of a URL, and the URL's path under the owner's base. */
export type Location = Owner & { path: string };

const OWN_PATH = /^\/(?:_mock|(idp|sp)\/([^/]*))(\/.*)?$/s;
const ISSUER_WITHOUT_TENANT = /^\/oidc\/2(\/|$)|\/\.well-known\/openid-configuration$/;

/** Finds the owner of a URL on any host. Use it where only requests that were sent to the mock arrive. */
export function locate(runtime: Runtime, url: URL): Location | undefined {
  if (!isDomainName(runtime, url)) return locateByPath(runtime, url);
  const { host, pathname: path } = url;
  const root = runtime.publicUrl ?? runtime.homeUrl;
  const service = sharedHosts(runtime.world.domain).get(host);
  if (service) return { kind: 'shared', service, host, root, path };
  const location = hostedTenants(runtime, url).length > 0 ? locateByPath(runtime, url) : undefined;
  return location ? { ...location, root } : { kind: 'stray', root, path };
}

/** Tells whether a URL is under the config's `domain`. The mock's own root may be there, and does not count. */
export function isDomainName({ world, publicUrl, homeUrl }: Runtime, url: URL): boolean {
  return isUnderDomain(world, url.hostname) && url.host !== new URL(publicUrl ?? homeUrl).host;
}

/** The URL that the client asked for. A proxy that ends TLS for the domain passes each request on as plain http. */
export function requestedUrl({ world }: Runtime, { url, headers }: Request): URL {
  const received = new URL(url);
  if (!world.domain || headers.get('x-forwarded-proto') !== 'https') return received;
  const secure = new URL(url.replace(/^http:/, 'https:'));
  const isOwn = isUnderDomain(world, secure.hostname) || hostsOf(world).hosts.includes(secure.host);
  return isOwn ? secure : received;
}

function locateByPath(runtime: Runtime, url: URL): Location | undefined {
  const hosted = hostedTenants(runtime, url);
  const root =
    runtime.publicUrl ?? (hosted.some(({ base }) => base.pathname === '/') ? runtime.homeUrl : url.origin);
  for (const { tenant, base } of hosted) {
    const path = under(base.pathname, url.pathname);
    if (path !== undefined && !OWN_PATH.test(path)) return { kind: 'tenant', tenant, root, path };
  }

  const own = OWN_PATH.exec(pathUnderRoot(runtime, url)) ?? OWN_PATH.exec(url.pathname);
  if (!own)
    return ISSUER_WITHOUT_TENANT.test(url.pathname) ? { kind: 'stray', root, path: url.pathname } : undefined;
  const [whole, area, name = '', path = ''] = own;
  if (area === undefined) return { kind: 'control', root, path };
  if (area === 'sp') return { kind: 'demo-app', name, root, path };
  const tenant = runtime.world.tenants.get(name);
  return tenant ? { kind: 'tenant', tenant, root, path } : { kind: 'stray', root, path: whole };
}

/** Gives a URL's path without the public URL's path, which a proxy may or may not have stripped. */
export function pathUnderRoot({ publicUrl }: Runtime, url: URL): string {
  return under(publicUrl?.replace(/^\w+:\/\/[^/]+/, '') ?? '', url.pathname) ?? url.pathname;
}

/** Like `locate`, but only for a URL under the mock's root, the `domain` or a tenant's `base_url`. */
export function locateOnOwnHosts(runtime: Runtime, url: URL): Location | undefined {
  const tenantBases = [...runtime.world.tenants.values()].flatMap((tenant) => tenant.base_url ?? []);
  const bases = [runtime.publicUrl ?? runtime.homeUrl, ...tenantBases];
  const isOwn = isDomainName(runtime, url) || bases.some((base) => isUnder(base, url));
  return isOwn ? locate(runtime, url) : undefined;
}

/** Tells whether a party's call to this URL reaches the mock itself, and so needs no network. */
export function isInside({ runtime, root }: { runtime: Runtime; root: string }, url: URL): boolean {
  if (isUnderDomain(runtime.world, url.hostname)) return true;
  if (!locate(runtime, url)) return false;
  const isUnderTenant = ({ base }: { base: URL }): boolean =>
    under(base.pathname, url.pathname) !== undefined;
  return isUnder(root, url) || hostedTenants(runtime, url).some(isUnderTenant);
}

/** Gives the public URL under which a party's routes live, with no trailing slash. */
export function baseOf(owner: Owner): string {
  switch (owner.kind) {
    case 'tenant':
      return tenantBase(owner, owner.tenant);
    case 'shared':
      return `https://${owner.host}`;
    case 'demo-app':
      return `${owner.root}/sp/${owner.name}`;
    case 'control':
      return `${owner.root}/_mock`;
    case 'stray':
      return owner.root;
  }
}

function isUnder(base: string, url: URL): boolean {
  return `${url.origin}${url.pathname}/`.startsWith(new URL(`${base}/`).href);
}

/** The tenants whose `base_url` is on the URL's host, longest path first. */
function hostedTenants({ world }: Runtime, url: URL): { tenant: Tenant; base: URL }[] {
  return [...world.tenants.values()]
    .filter((tenant) => tenant.base_url)
    .map((tenant) => ({ tenant, base: new URL(tenant.base_url ?? '') }))
    .filter(({ base }) => base.host === url.host)
    .sort((one, other) => other.base.pathname.length - one.base.pathname.length);
}

function under(folder: string, path: string): string | undefined {
  const prefix = folder.replace(/\/$/, '');
  return `${path}/`.startsWith(`${prefix}/`) ? path.slice(prefix.length) : undefined;
}
