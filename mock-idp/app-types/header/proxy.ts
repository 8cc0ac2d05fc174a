import type { App } from '../../config/schema.ts';
import { checkGranted, requireAppOf } from '../../core/directory/apps.ts';
import { SESSION_SECONDS } from '../../core/directory/sessions.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { unusableReply } from '../../core/http/outside-reply.ts';
import { redirect } from '../../core/http/replies.ts';
import { defineTable } from '../../core/sandbox/table.ts';
import { quote, Refusal } from '../../formats/refusal.ts';
import { type SignedIn, whoIsSignedIn } from '../../sign-in/browser-session.ts';
import { recordAppSignIn } from '../../sign-in/sign-in-events.ts';
import { askToSignIn } from '../../sign-in/sign-ins.ts';
import { mountOf, pathUnderMount } from './addresses.ts';
import { browserHeaders, upstreamHeaders } from './headers.ts';

const visits = defineTable<true>('header-visits', SESSION_SECONDS);

export async function proxy(context: TenantContext): Promise<Response> {
  const app = requireAppOf(context, context.segments.appId, 'header');
  const mount = mountOf(context, app);
  const path = pathUnderMount(context);
  // Without the slash, the app's relative links would lead out of it.
  if (!path.startsWith('/') && onlyReads(context)) return redirect(context, `${mount.proxy}/${path}`);
  const signedIn = whoIsSignedIn(context);
  if (!signedIn) return signInFirst(context, mount.proxy + path, app.id);
  checkGranted(app, signedIn.user);
  recordFirstVisit(context, app, signedIn);

  const target = mount.upstream + path;
  const answer = await context.fetch(target, {
    method: context.request.method,
    headers: upstreamHeaders(context.request.headers, app, signedIn.user, mount),
    body: onlyReads(context) ? undefined : context.bytes,
    redirect: 'manual',
  });
  const headers = browserHeaders(answer.headers, mount, target);
  context.step.location = headers.get('location') ?? undefined;
  const body = await answer.arrayBuffer();
  return new Response(body.byteLength > 0 ? body : null, { status: checkStatus(answer, target), headers });
}

/** Every image and script passes through the proxy, so only a session's first request counts as a sign-in. */
function recordFirstVisit(context: TenantContext, app: App, { user, session }: SignedIn): void {
  const key = `${session.id} ${app.id}`;
  if (visits.get(context, key)) return;
  visits.put(context, key, true);
  recordAppSignIn(context, app, user);
}

function onlyReads({ request }: TenantContext): boolean {
  return request.method === 'GET' || request.method === 'HEAD';
}

function signInFirst(context: TenantContext, returnTo: string, appId: number): Response {
  if (onlyReads(context)) return askToSignIn(context, { returnTo, appId });
  throw new Refusal({
    reason: 'not-signed-in',
    status: 401,
    title: 'Not signed in',
    cause: `A ${context.request.method} is passed on only for a user who is signed in at ${context.tenant.name}.`,
    fix: `Open ${context.base}/start/${appId}, then send it again.`,
  });
}

/** In a service worker, `fetch` hides a redirect behind status 0. */
function checkStatus({ status }: Response, target: string): number {
  if (status >= 200 && status <= 599) return status;
  throw unusableReply(`${quote(target)} answered with status ${status}; only 200 to 599 can be passed on.`);
}
