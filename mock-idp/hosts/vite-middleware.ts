import { getRequestListener } from '@hono/node-server';
import { getResponse, type HttpHandler } from 'msw';
import type { Connect } from 'vite';
import type { Runtime } from '../core/runtime.ts';
import { messageOf } from '../formats/refusal.ts';
import { createHandlerResolver } from '../handlers.ts';
import { isForMock } from './node/owned-url.ts';

const KEEP_GLOBALS = { overrideGlobalObjects: false };

/** Adds the mock behind Vite's Host check, and out of reach of Vite's CORS. The `extra` handlers go first. */
export function mountMock(middlewares: Connect.Server, runtime: Runtime, extra: HttpHandler[]): void {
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

  exemptFromCors(middlewares, runtime);
  middlewares.use((request, response, next) => {
    if (isForMock(runtime, request)) void listener(request, response);
    else if (extra.length === 0) next();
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

function withoutBody({ method, url, headers, socket }: Connect.IncomingMessage): Request | undefined {
  const whole = `${'encrypted' in socket ? 'https' : 'http'}://${headers.host ?? headers[':authority']}${url}`;
  if (!URL.canParse(whole)) return undefined;
  // The names that start with a colon are HTTP/2's pseudo-headers, which a `Request` refuses.
  const fields = Object.entries(headers).flatMap(([name, value]): [string, string][] =>
    name.startsWith(':') ? [] : [[name, String(value)]],
  );
  return new Request(whole, { method, headers: fields });
}

/** Vite would answer every preflight itself, before any plugin, and open the control API to other origins. */
function exemptFromCors({ stack }: Connect.Server, runtime: Runtime): void {
  for (const layer of stack) {
    const cors = layer.handle;
    if (!isCors(cors)) continue;
    const appOnly: Connect.NextHandleFunction = (request, response, next) =>
      isForMock(runtime, request) ? next() : cors(request, response, next);
    layer.handle = appOnly;
  }
}

function isCors(handle: Connect.ServerHandle): handle is Connect.NextHandleFunction {
  return typeof handle === 'function' && handle.name === 'corsMiddleware';
}
