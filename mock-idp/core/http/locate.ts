// Works out which party of the mock a URL belongs to.
import type { Tenant } from '../directory/world.ts';
import type { Runtime } from '../runtime.ts';

export type Location = { root: string; path: string } & (
  | { kind: 'tenant'; tenant: Tenant }
  | { kind: 'demo-app'; name: string }
  | { kind: 'control' }
  | { kind: 'stray' }
);

const OWN_PATH = /^\/(?:_mock|(idp|sp)\/([^/]*))(\/.*)?$/s;
const ISSUER_WITHOUT_TENANT = /^\/oidc\/2(\/|$)|\/\.well-known\/openid-configuration$/;

export function locate(runtime: Runtime, url: URL): Location | undefined {
  const hosted = hostedTenants(runtime, url);
  const root =
    runtime.publicUrl ?? (hosted.some(({ base }) => base.pathname === '/') ? runtime.homeUrl : url.origin);
  for (const { tenant, base } of hosted) {
    const path = under(base.pathname, url.pathname);
    if (path !== undefined && !OWN_PATH.test(path)) return { kind: 'tenant', tenant, root, path };
  }

  // A proxy may or may not strip the public URL's path.
  const prefix = runtime.publicUrl?.replace(/^\w+:\/\/[^/]+/, '') ?? '';
  const own = OWN_PATH.exec(under(prefix, url.pathname) ?? '') ?? OWN_PATH.exec(url.pathname);
  if (!own)
    return ISSUER_WITHOUT_TENANT.test(url.pathname) ? { kind: 'stray', root, path: url.pathname } : undefined;
  const [whole, area, name = '', path = ''] = own;
  if (area === undefined) return { kind: 'control', root, path };
  if (area === 'sp') return { kind: 'demo-app', name, root, path };
  const tenant = runtime.world.tenants.get(name);
  return tenant ? { kind: 'tenant', tenant, root, path } : { kind: 'stray', root, path: whole };
}

/** The tenants whose `base_url` is on the URL's host, longest path first. */
function hostedTenants({ world }: Runtime, url: URL): { tenant: Tenant; base: URL }[] {
  return [...world.tenants.values()]
    .flatMap((tenant) => (tenant.base_url ? [{ tenant, base: new URL(tenant.base_url) }] : []))
    .filter(({ base }) => base.host === url.host)
    .sort((one, other) => other.base.pathname.length - one.base.pathname.length);
}

function under(folder: string, path: string): string | undefined {
  const prefix = folder.replace(/\/$/, '');
  return `${path}/`.startsWith(`${prefix}/`) ? path.slice(prefix.length) : undefined;
}
