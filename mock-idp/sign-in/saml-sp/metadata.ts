import type { Context } from '../../core/http/context.ts';
import { reply } from '../../core/http/replies.ts';
import { xml } from '../../formats/xml/template.ts';
import { keyDescriptor } from '../../formats/saml/metadata.ts';
import { EMAIL_NAME_ID, METADATA, POST_BINDING, REDIRECT_BINDING, SAMLP } from '../../formats/saml/names.ts';

/** The metadata of the party that answers, as a service provider. Its entity id is its base URL. */
export function publishSpMetadata(
  context: Context,
  { certificate, acsUrl, slsUrl }: { certificate: string; acsUrl: string; slsUrl?: string },
): Response {
  const { markup } = xml`
    <?xml version="1.0"?>
    <EntityDescriptor xmlns="${METADATA}" entityID="${context.base}">
      <SPSSODescriptor protocolSupportEnumeration="${SAMLP}">
        ${keyDescriptor(certificate, 'signing')}
        ${keyDescriptor(certificate, 'encryption')}
        ${slsUrl && xml`<SingleLogoutService Binding="${REDIRECT_BINDING}" Location="${slsUrl}"/>`}
        <NameIDFormat>${EMAIL_NAME_ID}</NameIDFormat>
        <AssertionConsumerService Binding="${POST_BINDING}" Location="${acsUrl}" index="0"/>
      </SPSSODescriptor>
    </EntityDescriptor>`;
  return reply(context, 200, markup, { 'content-type': 'application/xml; charset=utf-8' });
}
