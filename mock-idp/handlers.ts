import { http, type HttpHandler } from 'msw';
import { locate, type Location } from './core/http/locate.ts';
import type { Runtime } from './core/runtime.ts';
import { dispatch } from './dispatch.ts';

const KINDS: Location['kind'][] = ['tenant', 'demo-app', 'control'];

/**
 * The route table as MSW handlers, for a host that hands them its own requests only.
 * Answers are plain `Response`s: MSW would keep an `HttpResponse`'s cookies, and send them for every user.
 */
export function createHandlers(runtime: Runtime): HttpHandler[] {
  return KINDS.map((kind) =>
    http.all(
      ({ request }) => locate(runtime, new URL(request.url))?.kind === kind,
      ({ request }) => dispatch(runtime, request),
    ),
  );
}

/** The same for a user's `setupServer`, which sees the requests to every host. */
export function createInterceptingHandlers(runtime: Runtime): HttpHandler[] {
  return KINDS.map((kind) =>
    http.all(
      ({ request }) => ownLocation(runtime, new URL(request.url))?.kind === kind,
      async ({ request }) => followable(request, await dispatch(runtime, request)),
    ),
  );
}

/** Like `locate`, but only under the mock's root or a tenant's `base_url`. */
export function ownLocation(runtime: Runtime, url: URL): Location | undefined {
  const tenantBases = [...runtime.world.tenants.values()].flatMap((tenant) => tenant.base_url ?? []);
  const isOwn = [runtime.publicUrl ?? runtime.homeUrl, ...tenantBases].some((base) =>
    `${url.origin}${url.pathname}/`.startsWith(new URL(`${base}/`).href),
  );
  return isOwn ? locate(runtime, url) : undefined;
}

/** MSW's `fetch` fails on a 302 to a POST with a body. It follows a 303, which means the same there. */
function followable({ method, redirect }: Request, response: Response): Response {
  if (method !== 'POST' || redirect !== 'follow' || response.status !== 302) return response;
  return new Response(response.body, { status: 303, headers: response.headers });
}
