import type { Route, TenantContext } from '../../core/http/context.ts';
import { afterFirstFactor } from '../mfa-step.ts';
import { openSignIn, requireSignIn, type SignIn } from '../sign-ins.ts';
import { isTooOld, warnIfNotFresh } from './freshness.ts';
import { initiate } from './initiate.ts';
import { acceptOAuthAnswer } from './oauth.ts';
import { accountFor } from './provisioning.ts';
import { appOfRelayState } from './relay-state.ts';
import { acceptSamlAnswer, publishHubMetadata } from './saml.ts';
import { askTrustedIdp } from './send-request.ts';
import { noteSkippedHook } from './skipped-hook.ts';
import type { UpstreamAnswer } from './upstream.ts';

async function finishSignIn(context: TenantContext): Promise<Response> {
  const answer = await readAnswer(context);
  const signIn =
    answer.signInId === undefined
      ? unsolicitedSignIn(context, answer)
      : requireSignIn(context, answer.signInId);
  // SAML cannot pass a maximum age on, so the IdP is forced only once its session has proved too old.
  if (!signIn.fresh && isTooOld(context, signIn, answer))
    return askTrustedIdp(context, signIn, answer.idp, true);
  warnIfNotFresh(context, signIn, answer);
  const authenticatedAt = Math.min(answer.authenticatedAt ?? context.now, context.now);
  return afterFirstFactor(context, signIn, accountFor(context, answer), authenticatedAt);
}

function unsolicitedSignIn(context: TenantContext, answer: UpstreamAnswer): SignIn {
  noteSkippedHook(context, 'unsolicited');
  const app = answer.relayState ? appOfRelayState(context, answer.relayState) : undefined;
  const returnTo = context.base + (app ? `/start/${app.id}` : '/portal');
  return openSignIn(context, { returnTo });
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
