import type { Route, TenantContext } from '../http/context.ts';
import { redirect } from '../http/replies.ts';
import { launchApp } from '../launch/launch-app.ts';
import { startSession } from '../login/browser-session.ts';
import { completeSignIn, requireSignIn } from '../login/sign-ins.ts';
import { initiate } from './initiate.ts';
import { arriveByOAuth } from './oauth.ts';
import { accountFor } from './provisioning.ts';
import { appOfRelayState } from './relay-state.ts';
import type { Arrival } from './upstream.ts';

async function arrive(context: TenantContext): Promise<Response> {
  const arrival = await readArrival(context);
  if (arrival.signInId !== undefined) {
    return completeSignIn(context, requireSignIn(context, arrival.signInId), accountFor(context, arrival));
  }
  const app = arrival.relayState ? appOfRelayState(context.tenant, arrival.relayState) : undefined;
  const signedIn = startSession(context, accountFor(context, arrival));
  return app ? launchApp(context, app, signedIn) : redirect(context, `${context.base}/portal`);
}

async function readArrival(context: TenantContext): Promise<Arrival> {
  if (context.request.method === 'POST') return (await import('./saml.ts')).arriveBySaml(context);
  return arriveByOAuth(context);
}

export const trustedIdpRoutes: Route[] = [
  { methods: ['GET', 'POST'], path: '/access/initiate', resolve: initiate },
  { methods: ['GET', 'POST'], path: '/access/idp', resolve: arrive },
  {
    methods: ['GET'],
    path: '/access/metadata',
    resolve: async (context) => (await import('./saml.ts')).publishHubMetadata(context),
  },
];
