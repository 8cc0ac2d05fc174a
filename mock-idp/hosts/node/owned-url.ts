import type { IncomingMessage } from 'node:http';
import { locate } from '../../core/http/locate.ts';
import type { Runtime } from '../../core/runtime.ts';

/** HTTP/2, which Vite speaks over https, sends the host as `:authority`. */
export function hostOf({ headers }: IncomingMessage): string | undefined {
  return headers[':authority']?.toString() ?? headers.host;
}

export function urlOf(request: IncomingMessage): URL | undefined {
  const whole = `${'encrypted' in request.socket ? 'https' : 'http'}://${hostOf(request)}${request.url}`;
  return URL.parse(whole) ?? undefined;
}

/** Whether a request is the mock's to answer, rather than the portal's. */
export function isForMock(runtime: Runtime, request: IncomingMessage): boolean {
  const url = urlOf(request);
  return url !== undefined && locate(runtime, url) !== undefined;
}
