import type { TenantContext } from '../../core/http/context.ts';
import type { SignIn } from '../sign-ins.ts';
import type { Discovered } from './discovery.ts';
import { startOAuthSignIn } from './oauth.ts';
import { startSamlSignIn } from './saml.ts';
import type { UpstreamRequest } from './upstream.ts';

/** Sends the browser to a Trusted IdP, with a request in its protocol. */
export async function sendToTrustedIdp(
  context: TenantContext,
  signIn: SignIn,
  { idp, way, hint }: Discovered,
): Promise<Response> {
  // The user chose this IdP only if the request is a post from one of the hub's own forms.
  const asked = context.request.method === 'POST' && way !== 'initiate-url';
  context.step.notes.push({ kind: 'discovery', way, idp: idp.name, asked });
  const upstreamRequest: UpstreamRequest = {
    idp,
    signInId: signIn.id,
    hint: idp.send_login_hint ? hint || undefined : undefined,
    fresh: signIn.fresh ?? false,
  };
  if (idp.protocol === 'saml') return startSamlSignIn(context, upstreamRequest);
  return startOAuthSignIn(context, upstreamRequest);
}
