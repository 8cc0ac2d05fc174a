import type { RequestListener } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import type { Runtime } from '../../core/runtime.ts';
import { dispatch } from '../../dispatch.ts';
import { messageOf } from '../../formats/refusal.ts';
import { type HostGuard, refusePlainly } from './exposure.ts';
import { isForMock } from './owned-url.ts';

/** Hands each request to the mock or to the portal's files. */
export function createListener(
  runtime: Runtime,
  refuseHost: HostGuard,
  overrideGlobalObjects = false,
): RequestListener {
  const mock = getRequestListener((request) => dispatch(runtime, request), { overrideGlobalObjects });
  let portal: Promise<RequestListener> | undefined;
  const loadPortal = async (): Promise<RequestListener> => {
    const [{ portalFiles }, { isMisplaced }] = await Promise.all([
      import('./portal-files.ts'),
      import('./misplaced.ts'),
    ]);
    const files = portalFiles(runtime.publicUrl);
    return (request, response) => void (isMisplaced(runtime, request) ? mock : files)(request, response);
  };
  return (request, response) => {
    const refusal = refuseHost(request.headers.host);
    if (refusal) return refusePlainly(runtime, response, 403, refusal);
    if (isForMock(runtime, request)) return void mock(request, response);
    portal ??= loadPortal();
    portal.then(
      (serve) => serve(request, response),
      (error) => refusePlainly(runtime, response, 404, `The portal cannot be read: ${messageOf(error)}`),
    );
  };
}
