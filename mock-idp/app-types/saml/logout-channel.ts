// How logout messages pass between a tenant and one of its apps.
import type { TenantContext } from '../../core/http/context.ts';
import { redirect } from '../../core/http/replies.ts';
import { absoluteUrl } from '../../core/http/urls.ts';
import { signingKey } from '../../core/keys/tenant-keys.ts';
import { postForm } from '../../core/pages/post-form.ts';
import type { BoundMessage, MessageField } from '../../formats/saml/bindings.ts';
import type { Addressing } from '../../formats/saml/logout-messages.ts';
import { invalidMessage } from '../../formats/saml/message.ts';
import { signedPostFields, signedRedirectUrl } from '../../formats/saml/signed-bindings.ts';
import { idpAddresses, type SamlApp } from './addresses.ts';
import { receive } from './receive.ts';

export function fromApp(context: TenantContext, app: SamlApp): Addressing {
  return { issuer: absoluteUrl(context, app.saml.entity_id), destination: idpAddresses(context, app).sloUrl };
}

/** Nothing, if the app has no logout URL. SAML metadata §2.2.2: responses may have a URL of their own. */
export function toApp(context: TenantContext, app: SamlApp, field: MessageField): Addressing | undefined {
  const { slo_url, slo_response_url = slo_url } = app.saml;
  const url = field === 'SAMLResponse' ? slo_response_url : slo_url;
  if (!url) return undefined;
  return { issuer: idpAddresses(context, app).entityId, destination: absoluteUrl(context, url) };
}

export async function receiveFromApp(
  context: TenantContext,
  app: SamlApp,
  field: MessageField,
): Promise<BoundMessage> {
  const message = await receive(context, app, field);
  // Toolkits leave a LogoutResponse unsigned by default, and it grants nothing.
  if (message.signed || field === 'SAMLResponse' || !app.saml.require_signed_requests) return message;
  throw invalidMessage(
    'saml-logout-unsigned',
    'LogoutRequest',
    `It is not signed, and ${app.name} (app ${app.id}) has require_signed_requests.`,
    "Sign it with the key of the app's certificate.",
  );
}

/** Sends the browser to the app, by the app's binding. `navigate` makes the response for HTTP-Redirect. */
export async function sendToApp(
  context: TenantContext,
  { saml }: SamlApp,
  { destination, field, ...message }: Addressing & BoundMessage & { field: MessageField },
  navigate = (url: string): Response => redirect(context, url),
): Promise<Response> {
  const signer = saml.sign_logout
    ? { key: await signingKey(context), hash: saml.signature_algorithm }
    : undefined;
  return saml.slo_binding === 'post'
    ? postForm(context, destination, await signedPostFields(field, message, signer))
    : navigate(await signedRedirectUrl(destination, field, message, signer));
}
