import { createSandbox, DEFAULT_SANDBOX, type Sandbox } from '../directory/sandbox.ts';
import { requestCookies } from '../http/cookies.ts';
import { quote, Refusal } from '../refusal.ts';
import type { Runtime } from '../runtime.ts';

export const SANDBOX_HEADER = 'Launchpath-Sandbox';
export const SANDBOX_COOKIE = 'launchpath_sandbox';

/** The sandbox that a request works on. One that is named and gone is a failure, never the default. */
export function chooseSandbox(runtime: Runtime, request: Request): { sandbox: Sandbox; failure?: Refusal } {
  const id =
    request.headers.get(SANDBOX_HEADER) || requestCookies(request)[SANDBOX_COOKIE] || DEFAULT_SANDBOX;
  const sandbox = runtime.sandboxes.get(id);
  return sandbox ? { sandbox } : { sandbox: createSandbox(id), failure: unknownSandbox(id) };
}

export function unknownSandbox(id: string | undefined): Refusal {
  return new Refusal({
    status: 404,
    title: 'Unknown sandbox',
    cause: `There is no sandbox ${quote(id)}. It was deleted, or the mock has restarted.`,
    fix: `Make a new one, or send no ${SANDBOX_HEADER} header and no ${SANDBOX_COOKIE} cookie.`,
  });
}
