// Works out who took part in a step. This is done when the trace is read, so that it does not slow a sign-in.
import { decodeJwt } from 'jose';
import * as z from 'zod';
import { apiRoutes } from '../api/routes.ts';
import { findPair } from '../api/tokens.ts';
import type { App } from '../config/schema.ts';
import { directory } from '../core/directory/directory.ts';
import { type TenantView, viewOf } from '../core/directory/tenant-view.ts';
import type { Tenant } from '../core/directory/world.ts';
import type { Context } from '../core/http/context.ts';
import { parseJson } from '../core/http/fetch-json.ts';
import { locate } from '../core/http/locate.ts';
import { createRouter } from '../core/http/router.ts';
import { OUTSIDE, type Step } from '../core/sandbox/trace.ts';
import { outsideRoutes } from './outside-calls.ts';
import {
  type Address,
  appParty,
  insideParty,
  livesInside,
  nearestParty,
  outsideAddresses,
  outsideIdp,
  partyByKey,
  type Place,
  tenantByKey,
} from './parties.ts';
import type { Party, TraceStep } from './types.ts';

export type Attribution = Pick<TraceStep, 'from' | 'parties' | 'route'>;

const apiRouter = createRouter(apiRoutes);
const accessClaims = z.object({ launchpath: z.object({ client: z.string() }) });
const namesClient = z.object({ client_id: z.string() });

export function attributeIn(context: Context): (step: Step) => Attribution {
  const { runtime } = context;
  const addressesByRoot = new Map<string, Address[]>();
  const routesByUrl = outsideRoutes(context);
  return (step) => {
    const url = new URL(step.url);
    const location = step.to === OUTSIDE ? undefined : locate(runtime, url);
    const place = { ...context, root: location?.root ?? context.root };
    const addresses = addressesByRoot.get(place.root) ?? outsideAddresses(place);
    addressesByRoot.set(place.root, addresses);

    const tenant = tenantByKey(runtime.world, step.to);
    const clientId = clientIdOf(context, step, url);
    const app = tenant && namedApp(viewOf(context, tenant), clientId, step);
    const named = tenant && app && !livesInside(place, app, tenant) ? appParty(app.name) : undefined;
    const outside = (): Party => (step.app ? appParty(step.app) : outsideParty(addresses, url));
    const to = step.to === OUTSIDE ? outside() : partyByKey(runtime.world, step.to);
    const { channel } = step;
    const route = step.route ?? (step.to === OUTSIDE ? routesByUrl.get(step.url) : undefined);
    if (channel === 'back' && step.from === 'browser') {
      const from = app ? appParty(app.name) : otherCaller(tenant, clientId, location?.path);
      return { from: 'app', parties: { from, to }, route };
    }
    // Several apps may share a URL, so the one that the request names comes first.
    const own = addresses.filter(({ party }) => party.key === named?.key);
    const parties = {
      from: partyByKey(runtime.world, step.from),
      to,
      author: channel === 'front' ? named : undefined,
      next: nextParty(place, [...own, ...addresses], step),
    };
    return { from: step.from, parties, route };
  };
}

/** The app that the request names, by a client id or in its path. A launch link names an app but is not from it. */
function namedApp(view: TenantView, clientId: string | undefined, { route }: Step): App | undefined {
  const appId = route?.purpose === 'launch' ? undefined : route?.app;
  return directory.apps.find(view, clientId ?? '') ?? directory.apps.get(view, appId);
}

function otherCaller(tenant: Tenant | undefined, clientId: string | undefined, path = ''): Party {
  const credential = tenant?.api_credentials.find(({ client_id }) => client_id === clientId);
  if (credential)
    return { key: `api/${credential.client_id}`, name: credential.client_id, role: 'api-client' };
  return apiRouter.match(path).length > 0
    ? { key: 'api', name: 'Unnamed', role: 'api-client' }
    : { key: 'app', name: 'App', role: 'app' };
}

/** The client id that the request claims. A wrong secret or a bad signature makes no difference here. */
function clientIdOf(
  { sandbox, now }: Context,
  { authorization = '', received, to }: Step,
  url: URL,
): string | undefined {
  const [, scheme = '', value = ''] = /^(basic|bearer|client_id)[:\s]\s*([^\s,]+)/i.exec(authorization) ?? [];
  try {
    if (/basic/i.test(scheme)) return decodeURIComponent(atob(value).split(':')[0] ?? '');
    if (/client_id/i.test(scheme)) return value;
    if (value)
      return (
        findPair({ sandbox, now, party: to }, value)?.clientId ??
        accessClaims.parse(decodeJwt(value)).launchpath.client
      );
  } catch {
    // A header that cannot be read names nobody, but the parameters still may.
  }
  return (
    url.searchParams.get('client_id') ??
    new URLSearchParams(received).get('client_id') ??
    namesClient.safeParse(parseJson(received)).data?.client_id
  );
}

function nextParty(place: Place, addresses: Address[], { location, url, notes }: Step): Party | undefined {
  if (location === undefined || !URL.canParse(location, url)) return undefined;
  const target = new URL(location, url);
  const discovery = notes.find((note) => note.kind === 'discovery');
  return (
    insideParty(place, target) ?? (discovery ? outsideIdp(discovery.idp) : outsideParty(addresses, target))
  );
}

function outsideParty(addresses: Address[], url: URL): Party {
  const name = url.host || url.protocol;
  return nearestParty(addresses, url) ?? { key: `outside/${name}`, name, role: 'outside' };
}
