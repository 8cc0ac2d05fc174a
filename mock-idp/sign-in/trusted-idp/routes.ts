import type { Route, TenantContext } from '../../core/http/context.ts';
import { afterFirstFactor } from '../mfa-step.ts';
import { openSignIn, requireSignIn } from '../sign-ins.ts';
import { initiate } from './initiate.ts';
import { arriveByOAuth } from './oauth.ts';
import { accountFor } from './provisioning.ts';
import { appOfRelayState } from './relay-state.ts';
import { arriveBySaml, publishHubMetadata } from './saml.ts';
import type { Arrival } from './upstream.ts';

async function arrive(context: TenantContext): Promise<Response> {
  const arrival = await readArrival(context);
  if (arrival.signInId !== undefined) {
    return afterFirstFactor(context, requireSignIn(context, arrival.signInId), accountFor(context, arrival));
  }
  const app = arrival.relayState ? appOfRelayState(context, arrival.relayState) : undefined;
  const returnTo = context.base + (app ? `/start/${app.id}` : '/portal');
  return afterFirstFactor(context, openSignIn(context, { returnTo }), accountFor(context, arrival));
}

async function readArrival(context: TenantContext): Promise<Arrival> {
  if (context.request.method === 'POST') return arriveBySaml(context);
  return arriveByOAuth(context);
}

export const trustedIdpRoutes: Route[] = [
  { methods: ['GET', 'POST'], path: '/access/initiate', label: 'Initiate URL', resolve: initiate },
  { methods: ['GET', 'POST'], path: '/access/idp', purpose: 'trusted-idp-answer', resolve: arrive },
  {
    methods: ['GET'],
    path: '/access/metadata',
    label: 'SAML metadata',
    purpose: 'lookup',
    resolve: publishHubMetadata,
  },
];
