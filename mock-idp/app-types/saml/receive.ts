import { spCertificates } from '../../config/app-types/saml.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { warn } from '../../core/http/refusals.ts';
import type { MessageField } from '../../formats/saml/bindings.ts';
import { receiveMessage, type VerifiedMessage } from '../../formats/saml/signed-bindings.ts';
import type { SamlApp } from './addresses.ts';

/** Reads an app's message, and verifies its signature if it has one. */
export async function receive(
  context: TenantContext,
  app: SamlApp,
  field: MessageField,
): Promise<VerifiedMessage> {
  const message = await receiveMessage(context, field, spCertificates(app.saml));
  if (message.uncompressed)
    warn(
      context,
      `The ${field} of ${app.name} is not compressed. The HTTP-Redirect binding asks for DEFLATE, so a real IdP may refuse it.`,
    );
  return message;
}
