import type { Route, TenantContext } from '../http/context.ts';
import { redirect } from '../http/replies.ts';
import { endSession } from './browser-session.ts';
import { showStep, submitStep } from './sequence.ts';
import { openSignIn, requireSignIn, type SignIn } from './sign-ins.ts';

/** The sign-in that the URL names; without one, a new one that leads to the portal. */
function currentSignIn(context: TenantContext): SignIn {
  const { searchParams } = context.url;
  const id = searchParams.get('return');
  if (id !== null) return requireSignIn(context, id);
  return openSignIn(context, {
    returnTo: `${context.base}/portal`,
    hint: searchParams.get('login_hint') ?? undefined,
  });
}

function logOut(context: TenantContext): Response {
  endSession(context);
  return redirect(context, `${context.base}/login`);
}

export const loginRoutes: Route[] = [
  {
    methods: ['GET'],
    path: '/login',
    resolve: (context) => showStep(context, currentSignIn(context), context.url.searchParams.get('step')),
  },
  { methods: ['POST'], path: '/login', resolve: (context) => submitStep(context, currentSignIn(context)) },
  { methods: ['GET', 'POST'], path: '/logout', resolve: logOut },
];
