import type { TenantContext } from '../../core/http/context.ts';
import type { SignIn } from '../sign-ins.ts';
import type { Discovered } from './discovery.ts';
import { departByOAuth } from './oauth.ts';
import { departBySaml } from './saml.ts';
import type { Departure } from './upstream.ts';

/** Sends the browser to a Trusted IdP, with a request in its protocol. */
export async function departTo(
  context: TenantContext,
  signIn: SignIn,
  { idp, way, hint }: Discovered,
): Promise<Response> {
  // The person was asked only if a form of the hub's brought them here.
  const asked = context.request.method === 'POST' && way !== 'initiate-url';
  context.step.notes.push({ kind: 'discovery', way, idp: idp.name, asked });
  const departure: Departure = {
    idp,
    signInId: signIn.id,
    hint: idp.send_login_hint ? hint || undefined : undefined,
    fresh: signIn.fresh ?? false,
  };
  if (idp.protocol === 'saml') return departBySaml(context, departure);
  return departByOAuth(context, departure);
}
