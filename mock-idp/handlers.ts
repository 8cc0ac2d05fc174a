import { http, type HttpHandler } from 'msw';
import { dispatch } from './dispatch.ts';
import { locate, type Location } from './http/locate.ts';
import type { Runtime } from './runtime.ts';

const KINDS: Location['kind'][] = ['tenant', 'demo-app', 'control'];

/** The route table as MSW handlers. They match the mock's own URLs only, and leave the rest to others. */
export function createHandlers(runtime: Runtime): HttpHandler[] {
  return KINDS.map((kind) =>
    http.all(
      ({ request }) => locate(runtime, new URL(request.url))?.kind === kind,
      ({ request }) => dispatch(runtime, request),
    ),
  );
}
