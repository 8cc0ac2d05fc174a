import { formCredentialRoutes } from '../app-types/form/routes.ts';
import { requireApp } from '../core/directory/apps.ts';
import type { Route, TenantContext } from '../core/http/context.ts';
import { redirect } from '../core/http/replies.ts';
import { whoIsSignedIn } from '../sign-in/browser-session.ts';
import { askToSignIn } from '../sign-in/sign-ins.ts';
import { launchApp } from './launch-app.ts';
import { portalPage } from './portal-page.ts';

function showPortal(context: TenantContext): Response {
  const signedIn = whoIsSignedIn(context);
  return signedIn
    ? portalPage(context, signedIn.user)
    : askToSignIn(context, { returnTo: `${context.base}/portal` });
}

function start(context: TenantContext): Response | Promise<Response> {
  const { search, searchParams } = context.url;
  const app = requireApp(context, context.segments.appId);
  const signedIn = whoIsSignedIn(context);
  if (signedIn) return launchApp(context, app, signedIn, searchParams.get('RelayState') ?? undefined);
  const hint = searchParams.get('login_hint') ?? undefined;
  return askToSignIn(context, { returnTo: `${context.base}/start/${app.id}${search}`, hint });
}

export const launchRoutes: Route[] = [
  { methods: ['GET'], path: '/', resolve: (context) => redirect(context, `${context.base}/portal`) },
  { methods: ['GET'], path: '/portal', resolve: showPortal },
  { methods: ['GET'], path: '/start/:appId', resolve: start },
  { methods: ['GET'], path: '/launch/:appId', resolve: start },
  ...formCredentialRoutes,
];
