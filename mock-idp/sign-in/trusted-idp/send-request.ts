import type { TrustedIdp } from '../../config/trusted-idp-schema.ts';
import type { TenantContext } from '../../core/http/context.ts';
import type { SignIn } from '../sign-ins.ts';
import type { Discovered } from './discovery.ts';
import { startOAuthSignIn } from './oauth.ts';
import { startSamlSignIn } from './saml.ts';
import { noteSkippedHook } from './skipped-hook.ts';
import type { UpstreamRequest } from './upstream.ts';

/** Sends the browser to a Trusted IdP, with a request in its protocol. */
export function sendToTrustedIdp(
  context: TenantContext,
  signIn: SignIn,
  { idp, way, hint }: Discovered,
): Promise<Response> {
  // The user chose this IdP only if the request is a post from one of the hub's own forms.
  const asked = context.request.method === 'POST' && way !== 'initiate-url';
  context.step.notes.push({ kind: 'discovery', way, idp: idp.name, asked });
  noteSkippedHook(context, way);
  signIn.upstreamHint = hint;
  // Plain OAuth never says when the user authenticated, so only a new sign-in can meet a maximum age.
  return askTrustedIdp(context, signIn, idp, idp.protocol === 'oauth' && signIn.maxAge !== undefined);
}

export function askTrustedIdp(
  context: TenantContext,
  signIn: SignIn,
  idp: TrustedIdp,
  force: boolean,
): Promise<Response> {
  signIn.fresh ||= force;
  signIn.upstreamAskedAt = context.now;
  const upstreamRequest: UpstreamRequest = {
    idp,
    signInId: signIn.id,
    hint: idp.send_login_hint ? signIn.upstreamHint || undefined : undefined,
    fresh: signIn.fresh,
    maxAge: signIn.maxAge,
  };
  if (idp.protocol === 'saml') return startSamlSignIn(context, upstreamRequest);
  return startOAuthSignIn(context, upstreamRequest);
}
