// The parties of the trace, by their keys and by their URLs.
import { typeOf } from '../app-types/app-types.ts';
import type { App } from '../config/schema.ts';
import { directory } from '../core/directory/directory.ts';
import { tenantViews } from '../core/directory/tenant-view.ts';
import type { Tenant, World } from '../core/directory/world.ts';
import type { Context } from '../core/http/context.ts';
import { isInside, locate } from '../core/http/locate.ts';
import { absoluteUrl } from '../core/http/urls.ts';
import { HUES } from '../core/pages/style.ts';
import type { PartyView } from '../core/sandbox/table.ts';
import { demoApps } from '../demo-apps/demo-apps.ts';
import type { Party } from './types.ts';

export type Place = Pick<Context, 'root' | 'runtime' | keyof PartyView>;

/** A URL of the config that leads out of the mock. */
export interface Address {
  url: URL;
  party: Party;
}

export const appParty = (name: string): Party => ({ key: `app/${name}`, name, role: 'app' });
export const outsideIdp = (name: string): Party => ({ key: `outside/${name}`, name, role: 'idp' });

export function tenantByKey({ tenants }: World, key: string): Tenant | undefined {
  return key.startsWith('idp/') ? tenants.get(key.slice('idp/'.length)) : undefined;
}

export function partyByKey(world: World, key: string): Party {
  if (key === 'browser') return { key, name: 'Browser', role: 'browser' };
  const tenant = tenantByKey(world, key);
  if (tenant) {
    const hue = HUES[(tenant.position % (HUES.length - 1)) + 1];
    return { key, name: tenant.name, role: roleOf(world, tenant), hue };
  }
  const app = demoApps.find((each) => key === `sp/${each.key}`);
  return app ? { key, name: app.name, role: 'app' } : { key: 'mock', name: 'Launchpath', role: 'mock' };
}

function roleOf({ tenants }: World, tenant: Tenant): Party['role'] {
  if (tenant.trusted_idps.length > 0) return 'hub';
  const trusted = [...tenants.values()].flatMap((each) => each.trusted_idps);
  return trusted.some((idp) => 'tenant' in idp && idp.tenant === tenant.key) ? 'spoke' : 'idp';
}

export function insideParty(place: Place, url: URL): Party | undefined {
  const { runtime } = place;
  const location = isInside(place, url) ? locate(runtime, url) : undefined;
  if (!location) return undefined;
  if (location.kind === 'tenant') return partyByKey(runtime.world, `idp/${location.tenant.key}`);
  return partyByKey(runtime.world, location.kind === 'demo-app' ? `sp/${location.name}` : 'mock');
}

/** The owner of the address that is on the URL's origin and shares most of its path. The first wins a tie. */
export function nearestParty(addresses: Address[], url: URL): Party | undefined {
  const wanted = url.pathname.split('/');
  const shared = ({ url: { pathname } }: Address): number => {
    if (pathname === url.pathname) return Number.MAX_SAFE_INTEGER;
    return [...pathname.split('/'), null].findIndex((segment, index) => segment !== wanted[index]);
  };
  return addresses
    .filter((address) => address.url.protocol === url.protocol && address.url.host === url.host)
    .sort((one, other) => shared(other) - shared(one))[0]?.party;
}

export function outsideAddresses(place: Place): Address[] {
  const tenants = [...place.runtime.world.tenants.values()];
  const apps = tenantViews(place).flatMap((view) =>
    directory.apps.list(view).map((app) => ({ app, urls: urlsOf(app, view.tenant) })),
  );
  const addresses = (party: Party, urls: (string | undefined)[]): Address[] =>
    urls
      .map((url) => absoluteUrl(place, url ?? ''))
      .filter((url) => URL.canParse(url))
      .map((url) => ({ url: new URL(url), party }))
      .filter(({ url }) => !isInside(place, url));
  const ofApps = (onlyLinks: boolean): Address[] =>
    apps
      .filter(({ app }) => Boolean(typeOf(app).onlyLinks) === onlyLinks)
      .flatMap(({ app, urls }) => addresses(appParty(app.name), urls));
  return [
    ...ofApps(false),
    ...tenants
      .flatMap((tenant) => tenant.trusted_idps)
      .flatMap((idp) =>
        addresses(outsideIdp(idp.name), [
          'issuer' in idp ? idp.issuer : undefined,
          'metadata' in idp ? idp.metadata : undefined,
          ...('token_endpoint' in idp
            ? [idp.authorization_endpoint, idp.token_endpoint, idp.userinfo_endpoint]
            : []),
        ]),
      ),
    // An app that is only a link comes last, since it often leads to another app.
    ...ofApps(true),
  ];
}

function urlsOf(app: App, tenant: Tenant): (string | undefined)[] {
  const { start, returns, logouts = [] } = typeOf(app).urls(app, tenant);
  return [app.url, start, ...returns, ...logouts];
}

/** Whether the app is one of the mock's demo apps or tenants, which have lanes of their own. */
export function livesInside(place: Place, app: App, tenant: Tenant): boolean {
  const urls = urlsOf(app, tenant)
    .map((url) => absoluteUrl(place, url ?? ''))
    .filter((url) => URL.canParse(url));
  return urls.length > 0 && urls.every((url) => isInside(place, new URL(url)));
}
