// How logout messages pass between a tenant and one of its apps.
import { spCertificates } from '../../config/app-types/saml.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { absoluteUrl } from '../../core/http/urls.ts';
import { signingKey } from '../../core/keys/tenant-keys.ts';
import type { BoundMessage, MessageField } from '../../formats/saml/bindings.ts';
import type { Addressing } from '../../formats/saml/logout-messages.ts';
import { invalidMessage } from '../../formats/saml/message.ts';
import { receiveMessage, signedRedirectUrl } from '../../formats/saml/signed-bindings.ts';
import { idpAddresses, type SamlApp } from './addresses.ts';

export function fromApp(context: TenantContext, app: SamlApp): Addressing {
  return { issuer: absoluteUrl(context, app.saml.entity_id), destination: idpAddresses(context, app).sloUrl };
}

/** Nothing, if the app has no logout URL. */
export function toApp(context: TenantContext, app: SamlApp): Addressing | undefined {
  const { slo_url } = app.saml;
  if (!slo_url) return undefined;
  return { issuer: idpAddresses(context, app).entityId, destination: absoluteUrl(context, slo_url) };
}

export async function receiveFromApp(
  context: TenantContext,
  app: SamlApp,
  field: MessageField,
): Promise<BoundMessage> {
  const message = await receiveMessage(context, field, spCertificates(app.saml));
  // Toolkits leave a LogoutResponse unsigned by default, and it grants nothing.
  if (message.signed || field === 'SAMLResponse' || !app.saml.require_signed_requests) return message;
  throw invalidMessage(
    'saml-logout-unsigned',
    'LogoutRequest',
    `It is not signed, and ${app.name} (app ${app.id}) has require_signed_requests.`,
    "Sign it with the key of the app's certificate.",
  );
}

export async function urlToApp(
  context: TenantContext,
  app: SamlApp,
  { destination }: Addressing,
  field: MessageField,
  message: BoundMessage,
): Promise<string> {
  const signer = { key: await signingKey(context), hash: app.saml.signature_algorithm };
  return signedRedirectUrl(destination, field, message, signer);
}
