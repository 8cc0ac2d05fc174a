// Generates MSW handlers from the route table: one for each method of each route of each party.
import { getResponse, http, HttpHandler } from 'msw';
import { sharedHosts } from './config/domain.ts';
import type { Method } from './core/http/context.ts';
import {
  baseOf,
  isDomainName,
  locate,
  locateOnOwnHosts,
  type Location,
  type Owner,
} from './core/http/locate.ts';
import { matchFor } from './core/http/router.ts';
import type { Runtime } from './core/runtime.ts';
import { dispatch } from './dispatch.ts';
import { controlRouter, demoAppsByKey, sharedServices, tenantRouter } from './routes.ts';

/** It gives a plain `Response`. MSW would store the cookies of an `HttpResponse` and send them for every user. */
type Resolver = (request: Request) => Promise<Response>;

interface Endpoint {
  methods: Method[];
  path: string;
}

/** Handlers for a user's `setupServer`, which sees the requests to every host. They take only the mock's. */
export function createInterceptingHandlers(runtime: Runtime): HttpHandler[] {
  return generateHandlers(runtime, locateOnOwnHosts, async (request) =>
    asFollowableRedirect(request, await dispatch(runtime, request)),
  );
}

/** Answers through the handlers, on any origin, for a host that passes on only the mock's own requests. */
export function createHandlerResolver(runtime: Runtime): Resolver {
  const resolve: Resolver = (request) => dispatch(runtime, request);
  let generated: { world: Runtime['world']; handlers: HttpHandler[] } | undefined;
  return async (request) => {
    // A config that was reloaded may have other tenants.
    if (generated?.world !== runtime.world)
      generated = { world: runtime.world, handlers: generateHandlers(runtime, locate, resolve) };
    // No handler takes the URL of an unknown tenant or issuer. `dispatch` explains that in its 404.
    return (await getResponse(generated.handlers, request)) ?? resolve(request);
  };
}

function generateHandlers(runtime: Runtime, find: typeof locate, resolve: Resolver): HttpHandler[] {
  const root = runtime.publicUrl ?? runtime.homeUrl;
  const targetOf = oncePerRequest((request) => {
    const location = find(runtime, new URL(request.url));
    if (!location) return undefined;
    const base = baseOf({ ...location, root });
    return { kind: location.kind, base, route: routeAt(location, request.method) };
  });
  const handlersOf = (owner: Owner, routes: Endpoint[]): HttpHandler[] => {
    const base = baseOf(owner);
    return routes.flatMap((route) => {
      const fits = (request: Request): boolean => {
        const target = targetOf(request);
        return target?.route === route && target.base === base;
      };
      return route.methods.map((method) => new RouteHandler(method, base + route.path, fits, resolve));
    });
  };
  // These take what no route lists, and `dispatch` answers it: HEAD, OPTIONS, a 404 or a 405.
  const catchAll = (owner: Owner): HttpHandler => {
    const base = baseOf(owner);
    const fits = (request: Request): boolean => {
      const target = targetOf(request);
      return target?.kind === owner.kind && (owner.kind !== 'tenant' || target.base === base);
    };
    return new RouteHandler(/.+/, `${base}/*`, fits, resolve);
  };

  const tenants = [...runtime.world.tenants.values()].map((tenant): Owner => ({
    kind: 'tenant',
    tenant,
    root,
  }));
  const control: Owner = { kind: 'control', root };
  const { domain } = runtime.world;
  // No request for a name under the domain may go on to the network, whether or not the mock knows the name.
  const isUnderDomain = (request: Request): boolean => isDomainName(runtime, new URL(request.url));
  return [
    ...tenants.flatMap((tenant) => handlersOf(tenant, tenantRouter.routes)),
    ...[...sharedHosts(domain)].flatMap(([host, service]) =>
      handlersOf({ kind: 'shared', service, host, root }, sharedServices[service].router.routes),
    ),
    ...[...demoAppsByKey].flatMap(([name, { router }]) =>
      handlersOf({ kind: 'demo-app', name, root }, router.routes),
    ),
    ...handlersOf(control, controlRouter.routes),
    ...[...tenants, { kind: 'demo-app', name: ':app', root } as const, control].map(catchAll),
    ...(domain ? [new RouteHandler(/.+/, `https://*.${domain}/*`, isUnderDomain, resolve)] : []),
  ];
}

function routeAt(location: Location, method: string): Endpoint | undefined {
  switch (location.kind) {
    case 'tenant':
      return matchFor(tenantRouter.match(location.path), method)?.route;
    case 'shared':
      return matchFor(sharedServices[location.service].router.match(location.path), method)?.route;
    case 'demo-app':
      return matchFor(demoAppsByKey.get(location.name)?.router.match(location.path) ?? [], method)?.route;
    case 'control':
      return matchFor(controlRouter.match(location.path), method)?.route;
    case 'stray':
      return undefined;
  }
}

/** MSW asks every handler in turn about the same request, so the handlers share one look-up. */
function oncePerRequest<T>(compute: (request: Request) => T): (request: Request) => T {
  const results = new WeakMap<Request, { value: T }>();
  return (request) => {
    let result = results.get(request);
    if (!result) results.set(request, (result = { value: compute(request) }));
    return result.value;
  };
}

/** Its `parse` accepts any request, and adds to it the cookies that MSW adds for every handler. */
const anyRequest = http.all(
  () => true,
  () => undefined,
);

/**
 * A handler that shows a readable URL but lets the mock's router do the matching. MSW's own matching compiles
 * every handler's path again for each request, ignores case, and throws on a path such as `/start/%zz`.
 */
class RouteHandler extends HttpHandler {
  readonly #fits: (request: Request) => boolean;

  constructor(method: Method | RegExp, url: string, fits: (request: Request) => boolean, resolve: Resolver) {
    super(method, url, ({ request }) => resolve(request));
    this.#fits = fits;
  }

  override async parse(args: { request: Request }): ReturnType<HttpHandler['parse']> {
    return this.#fits(args.request) ? anyRequest.parse(args) : { match: { matches: false }, cookies: {} };
  }
}

/** MSW's `fetch` fails on a 302 to a POST with a body. It follows a 303, which means the same there. */
function asFollowableRedirect({ method, redirect }: Request, response: Response): Response {
  if (method !== 'POST' || redirect !== 'follow' || response.status !== 302) return response;
  return new Response(response.body, { status: 303, headers: response.headers });
}
