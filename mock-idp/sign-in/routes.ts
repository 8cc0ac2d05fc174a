import type { Route, TenantContext } from '../core/http/context.ts';
import { json } from '../core/http/replies.ts';
import { html } from '../core/pages/html.ts';
import { page } from '../core/pages/page.ts';
import { whoIsSignedIn } from './browser-session.ts';
import { isPending } from './push.ts';
import { showStep, submitStep } from './sequence.ts';
import { findSignIn, openSignIn, requireSignIn, type SignIn } from './sign-ins.ts';

/** Returns the sign-in that the URL names. If the URL names none, it opens a new sign-in that leads to the portal. */
function currentSignIn(context: TenantContext): SignIn {
  const { searchParams } = context.url;
  const id = searchParams.get('return');
  if (id !== null) return requireSignIn(context, id);
  return openSignIn(context, {
    returnTo: `${context.base}/portal`,
    hint: searchParams.get('login_hint') ?? undefined,
  });
}

/**
 * The Back button can lead to a finished sign-in. While the session lasts, that shows a notice in place of an
 * error.
 */
function showSignIn(context: TenantContext): Response | Promise<Response> {
  const { searchParams } = context.url;
  const id = searchParams.get('return');
  const signedIn = id !== null && !findSignIn(context, id) && whoIsSignedIn(context);
  if (!signedIn) return showStep(context, currentSignIn(context), searchParams.get('step'));
  return page(context, {
    title: 'You are signed in',
    content: html`<h1>You are signed in</h1>
<p>That sign-in is finished. ${context.tenant.name} knows you as <strong>${signedIn.user.email}</strong>.</p>
<a class="button" href="${context.base}/portal">Go to your apps</a>`,
  });
}

/** Tells the waiting page whether to wait on. The page collects the answer itself, by posting its form. */
function pushStatus(context: TenantContext): Response {
  const { stage } = requireSignIn(context, context.url.searchParams.get('return') ?? '');
  return json(context, { pending: stage.name === 'mfa' && isPending(context, stage.push) });
}

export const loginRoutes: Route[] = [
  { methods: ['GET'], path: '/login', resolve: showSignIn },
  { methods: ['POST'], path: '/login', resolve: (context) => submitStep(context, currentSignIn(context)) },
  { methods: ['GET'], path: '/login/push', label: 'Wait for the push', resolve: pushStatus },
];
