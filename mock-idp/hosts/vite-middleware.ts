import { getRequestListener } from '@hono/node-server';
import { getResponse, type HttpHandler } from 'msw';
import type { Connect } from 'vite';
import type { Runtime } from '../core/runtime.ts';
import { messageOf } from '../formats/refusal.ts';
import { createHandlerResolver } from '../handlers.ts';
import { type HostGuard, refusePlainly } from './node/exposure.ts';
import { isMisplaced } from './node/misplaced.ts';
import { hostOf, isForMock, urlOf } from './node/owned-url.ts';

const KEEP_GLOBALS = { overrideGlobalObjects: false };

/** Adds the mock, which checks the Host and answers CORS by itself. The `extra` handlers go first. */
export function mountMock(
  middlewares: Connect.Server,
  runtime: Runtime,
  extra: HttpHandler[],
  refuseHost: HostGuard,
): void {
  const askMock = createHandlerResolver(runtime);
  const listener = getRequestListener(
    async (request) => (await askExtra(extra, request, runtime)) ?? askMock(request),
    KEEP_GLOBALS,
  );

  /** Offers one of the app's requests to the extra handlers. Its body stays unread unless one of them matches. */
  async function listenerForApp(incoming: Connect.IncomingMessage): Promise<typeof listener | undefined> {
    const request = withoutBody(incoming);
    if (!request) return undefined;
    if (request.method === 'GET' || request.method === 'HEAD') {
      const response = await askExtra(extra, request, runtime);
      return response && getRequestListener(() => response, KEEP_GLOBALS);
    }
    const resolutionContext = { baseUrl: new URL(request.url).origin };
    const matches = await Promise.all(extra.map((handler) => handler.test({ request, resolutionContext })));
    return matches.includes(true) ? listener : undefined;
  }

  const isOurs = (request: Connect.IncomingMessage): boolean =>
    isForMock(runtime, request) || (runtime.hasLab && isMisplaced(runtime, request));

  exemptFromViteChecks(middlewares, isOurs);
  middlewares.use((request, response, next) => {
    if (isOurs(request)) {
      const refusal = refuseHost(hostOf(request));
      if (refusal) refusePlainly(runtime, response, 403, refusal);
      else void listener(request, response);
    } else if (extra.length === 0 || refuseHost(hostOf(request))) next();
    else listenerForApp(request).then((found) => (found ? found(request, response) : next()), next);
  });
}

async function askExtra(
  extra: HttpHandler[],
  request: Request,
  { log }: Runtime,
): Promise<Response | undefined> {
  if (extra.length === 0) return undefined;
  try {
    // The handlers get a copy, because one may read the body and still leave the request to the mock.
    const response = await getResponse(extra, request.clone(), { baseUrl: new URL(request.url).origin });
    return response?.headers.get('x-msw-intention') === 'passthrough' ? undefined : response;
  } catch (error) {
    const text = `One of the plugin's handlers failed on ${request.method} ${request.url}: ${messageOf(error)}`;
    log(text);
    return new Response(text, { status: 500 });
  }
}

function withoutBody(incoming: Connect.IncomingMessage): Request | undefined {
  const { method, headers } = incoming;
  const url = urlOf(incoming);
  if (!url) return undefined;
  // The names that start with a colon are HTTP/2's pseudo-headers, which a `Request` refuses.
  const fields = Object.entries(headers).flatMap(([name, value]): [string, string][] =>
    name.startsWith(':') ? [] : [[name, String(value)]],
  );
  return new Request(url, { method, headers: fields });
}

/**
 * From version 7, Vite runs two checks before any plugin. Its CORS would answer every preflight, and open the
 * control API to other origins. Its Host check would refuse a tenant's `base_url`.
 */
function exemptFromViteChecks(
  { stack }: Connect.Server,
  isOurs: (request: Connect.IncomingMessage) => boolean,
): void {
  for (const layer of stack) {
    const check = layer.handle;
    if (!isViteCheck(check)) continue;
    const appOnly: Connect.NextHandleFunction = (request, response, next) =>
      isOurs(request) ? next() : check(request, response, next);
    layer.handle = appOnly;
  }
}

function isViteCheck(handle: Connect.ServerHandle): handle is Connect.NextHandleFunction {
  // Vite 7's bundler adds a suffix such as `$1` to a name.
  return typeof handle === 'function' && /^(cors|hostValidation)Middleware\b/.test(handle.name);
}
