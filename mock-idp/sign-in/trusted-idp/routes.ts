import type { Route, TenantContext } from '../../core/http/context.ts';
import { afterFirstFactor } from '../mfa-step.ts';
import { openSignIn, requireSignIn } from '../sign-ins.ts';
import { initiate } from './initiate.ts';
import { acceptOAuthAnswer } from './oauth.ts';
import { accountFor } from './provisioning.ts';
import { appOfRelayState } from './relay-state.ts';
import { acceptSamlAnswer, publishHubMetadata } from './saml.ts';
import type { UpstreamAnswer } from './upstream.ts';

async function finishSignIn(context: TenantContext): Promise<Response> {
  const answer = await readAnswer(context);
  if (answer.signInId !== undefined) {
    return afterFirstFactor(context, requireSignIn(context, answer.signInId), accountFor(context, answer));
  }
  const app = answer.relayState ? appOfRelayState(context, answer.relayState) : undefined;
  const returnTo = context.base + (app ? `/start/${app.id}` : '/portal');
  return afterFirstFactor(context, openSignIn(context, { returnTo }), accountFor(context, answer));
}

async function readAnswer(context: TenantContext): Promise<UpstreamAnswer> {
  if (context.request.method === 'POST') return acceptSamlAnswer(context);
  return acceptOAuthAnswer(context);
}

export const trustedIdpRoutes: Route[] = [
  { methods: ['GET', 'POST'], path: '/access/initiate', label: 'Initiate URL', resolve: initiate },
  { methods: ['GET', 'POST'], path: '/access/idp', purpose: 'trusted-idp-answer', resolve: finishSignIn },
  {
    methods: ['GET'],
    path: '/access/metadata',
    label: 'SAML metadata',
    purpose: 'lookup',
    resolve: publishHubMetadata,
  },
];
