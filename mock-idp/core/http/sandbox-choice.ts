import { quote, Refusal } from '../../formats/refusal.ts';
import type { Runtime } from '../runtime.ts';
import { markUsed } from '../sandbox/copies.ts';
import { markOf } from '../sandbox/sandbox-mark.ts';
import { SANDBOX_COOKIE, SANDBOX_HEADER, withoutSavedSuffix } from '../sandbox/sandbox-names.ts';
import { createSandbox, DEFAULT_SANDBOX, type Sandbox } from '../sandbox/sandbox.ts';
import { sweepIfDue } from '../sandbox/sweep.ts';
import type { Context } from './context.ts';
import { requestCookies } from './cookies.ts';
import { parseJson } from './fetch-json.ts';

type Received = Pick<Context, 'request' | 'url' | 'body' | 'form'>;

const TOKEN_FIELDS = [
  'code',
  'refresh_token',
  'token',
  'access_token',
  'id_token_hint',
  'session_token',
  'state_token',
];

/**
 * Picks a request's sandbox. Naming a sandbox that does not exist is a failure, and never means the default.
 */
export function chooseSandbox(runtime: Runtime, received: Received): { sandbox: Sandbox; failure?: Refusal } {
  const { request } = received;
  const named = request.headers.get(SANDBOX_HEADER) || requestCookies(request)[SANDBOX_COOKIE];
  const name = named || sandboxOfToken(runtime, received) || DEFAULT_SANDBOX;
  const id = withoutSavedSuffix(name);
  const sandbox = runtime.sandboxes.get(id);
  const now = runtime.now();
  if (sandbox) markUsed(runtime.sandboxes, sandbox, now);
  sweepIfDue(runtime.sandboxes, now);
  if (sandbox) return { sandbox };
  return { sandbox: createSandbox(id), failure: id === name ? unknownSandbox(id) : staleState() };
}

/**
 * Finds the sandbox that issued the request's token. If that sandbox is gone, the default one gets the
 * request and refuses the token with the protocol's usual error.
 */
function sandboxOfToken({ sandboxes }: Runtime, { request, url, body, form }: Received): string | undefined {
  if (sandboxes.size === 1) return undefined;
  const fields = new Map(Object.entries(body.trimStart().startsWith('{') ? (parseJson(body) ?? {}) : {}));
  const tokens = [
    request.headers.get('authorization')?.replace(/^bearer[:\s]\s*/i, ''),
    ...TOKEN_FIELDS.map((name) => form.get(name) ?? fields.get(name) ?? url.searchParams.get(name)),
  ];
  return tokens
    .map((token) => (typeof token === 'string' ? markOf(token) : undefined))
    .find((id) => id && sandboxes.has(id));
}

export function unknownSandbox(id: string | undefined): Refusal {
  return new Refusal({
    reason: 'unknown-sandbox',
    status: 404,
    title: 'Unknown sandbox',
    cause: `There is no sandbox ${quote(id)}. It was deleted or abandoned, or the mock has restarted.`,
    fix: `Make a new one, or send no ${SANDBOX_HEADER} header and no ${SANDBOX_COOKIE} cookie.`,
  });
}

export function staleState(): Refusal {
  return new Refusal({
    reason: 'stale-storage-state',
    status: 404,
    title: 'The saved sign-in has ended',
    cause: 'The storageState is from an earlier run, and the mock no longer has its sessions and tokens.',
    fix: 'Run the setup project again, and let it sign in on every run, even if its file exists.',
  });
}
