import type { RequestListener, ServerResponse } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import type { Runtime } from '../../core/runtime.ts';
import { dispatch } from '../../dispatch.ts';
import { messageOf } from '../../formats/refusal.ts';
import type { hostGuard } from './exposure.ts';
import { isForMock } from './owned-url.ts';

/** Hands each request to the mock or to the portal's files. */
export function createListener(
  runtime: Runtime,
  refuseHost: ReturnType<typeof hostGuard>,
  overrideGlobalObjects = false,
): RequestListener {
  const mock = getRequestListener((request) => dispatch(runtime, request), { overrideGlobalObjects });
  let portal: Promise<RequestListener> | undefined;
  const refuse = (response: ServerResponse, status: number, reason: string): void => {
    runtime.log(reason);
    response
      .writeHead(status, { 'content-type': 'text/plain; charset=utf-8', 'x-content-type-options': 'nosniff' })
      .end(`${reason}\n`);
  };
  return (request, response) => {
    const refusal = refuseHost(request.headers.host);
    if (refusal) return refuse(response, 403, refusal);
    if (isForMock(runtime, request)) return void mock(request, response);
    portal ??= import('./portal-files.ts').then(({ portalFiles }) => portalFiles(runtime.publicUrl));
    portal.then(
      (serve) => serve(request, response),
      (error) => refuse(response, 404, `The portal cannot be read: ${messageOf(error)}`),
    );
  };
}
