import { appTypes, typeOf } from '../app-types/app-types.ts';
import { checkGranted, requireApp } from '../core/directory/apps.ts';
import type { Route, TenantContext } from '../core/http/context.ts';
import { redirect } from '../core/http/replies.ts';
import { endSession, whoIsSignedIn } from '../sign-in/browser-session.ts';
import { askToSignIn } from '../sign-in/sign-ins.ts';
import { portalPage } from './portal-page.ts';

function showPortal(context: TenantContext): Response {
  const signedIn = whoIsSignedIn(context);
  return signedIn
    ? portalPage(context, signedIn.user)
    : askToSignIn(context, { returnTo: `${context.base}/portal` });
}

/** Opens an app by its own protocol. Tiles, launch links and APPID all end here. */
function start(context: TenantContext): Response | Promise<Response> {
  const { search, searchParams } = context.url;
  const app = requireApp(context, context.segments.appId);
  const signedIn = whoIsSignedIn(context);
  if (!signedIn) {
    const hint = searchParams.get('login_hint') ?? undefined;
    return askToSignIn(context, { returnTo: `${context.base}/start/${app.id}${search}`, hint });
  }
  checkGranted(app, signedIn.user);
  return typeOf(app).launch(context, app, signedIn, searchParams.get('RelayState') ?? undefined);
}

/** The tenant's session ends first, whatever the apps then do. */
async function signOut(context: TenantContext): Promise<Response> {
  const session = whoIsSignedIn(context)?.session;
  endSession(context);
  for (const type of appTypes) {
    const response = await type.afterSignOut?.(context, session);
    if (response) return response;
  }
  return redirect(context, `${context.base}/login`);
}

export const launchRoutes: Route[] = [
  { methods: ['GET'], path: '/', resolve: (context) => redirect(context, `${context.base}/portal`) },
  { methods: ['GET'], path: '/portal', resolve: showPortal, label: 'App tiles' },
  { methods: ['GET'], path: '/start/:appId', resolve: start, label: 'Launch', purpose: 'launch' },
  { methods: ['GET'], path: '/launch/:appId', resolve: start, label: 'Launch', purpose: 'launch' },
  { methods: ['GET', 'POST'], path: '/logout', resolve: signOut, label: 'Sign out' },
];
