import type { User } from '../config/schema.ts';
import type { Route, TenantContext } from '../http/context.ts';
import { redirect } from '../http/replies.ts';
import { launchApp } from '../launch/launch-app.ts';
import { startSession } from '../login/browser-session.ts';
import { checkStatus } from '../login/rules.ts';
import { completeSignIn, requireSignIn } from '../login/sign-ins.ts';
import { initiate } from './initiate.ts';
import { arriveByOidc } from './oidc.ts';
import { accountFor } from './provisioning.ts';
import { appOfRelayState } from './relay-state.ts';
import type { Arrival } from './upstream.ts';

async function arrive(context: TenantContext): Promise<Response> {
  const arrival = await readArrival(context);
  if (arrival.signInId !== undefined) {
    return completeSignIn(context, requireSignIn(context, arrival.signInId), admit(context, arrival));
  }
  const app = arrival.relayState ? appOfRelayState(context.tenant, arrival.relayState) : undefined;
  const signedIn = startSession(context, admit(context, arrival));
  return app ? launchApp(context, app, signedIn) : redirect(context, `${context.base}/portal`);
}

async function readArrival(context: TenantContext): Promise<Arrival> {
  if (context.request.method === 'POST') return (await import('./saml.ts')).arriveBySaml(context);
  return arriveByOidc(context);
}

function admit(context: TenantContext, arrival: Arrival): User {
  const user = accountFor(context, arrival);
  checkStatus(user);
  return user;
}

export const trustedIdpRoutes: Route[] = [
  { methods: ['GET', 'POST'], path: '/access/initiate', resolve: initiate },
  { methods: ['GET', 'POST'], path: '/access/idp', resolve: arrive },
];
