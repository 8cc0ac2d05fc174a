import type { IncomingMessage } from 'node:http';
import { locate } from '../../core/http/locate.ts';
import type { Runtime } from '../../core/runtime.ts';

/** Whether a request is the mock's to answer, rather than the portal's. */
export function isForMock(runtime: Runtime, { headers, url }: IncomingMessage): boolean {
  const whole = `http://${headers.host}${url}`;
  return URL.canParse(whole) && locate(runtime, new URL(whole)) !== undefined;
}
