import { getRequestListener } from '@hono/node-server';
import { getResponse } from 'msw';
import type { Connect } from 'vite';
import type { Runtime } from '../core/runtime.ts';
import { dispatch } from '../dispatch.ts';
import { createHandlers } from '../handlers.ts';
import { isForMock } from './node/owned-url.ts';

/** Adds the mock behind Vite's Host check, and out of reach of Vite's CORS. */
export function mountMock(middlewares: Connect.Server, runtime: Runtime): void {
  const handlers = createHandlers(runtime);
  // What no handler takes is a wrong tenant or issuer, and gets the mock's 404.
  const listener = getRequestListener(
    async (request) => (await getResponse(handlers, request)) ?? dispatch(runtime, request),
    { overrideGlobalObjects: false },
  );
  exemptFromCors(middlewares, runtime);
  middlewares.use((request, response, next) => {
    if (isForMock(runtime, request)) void listener(request, response);
    else next();
  });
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
