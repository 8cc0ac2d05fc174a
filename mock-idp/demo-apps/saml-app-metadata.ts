import type { Context } from '../http/context.ts';
import { reply } from '../http/replies.ts';
import { keyDescriptor } from '../saml/metadata.ts';
import { EMAIL_NAME_ID, METADATA, POST_BINDING, REDIRECT_BINDING, SAMLP } from '../saml/names.ts';
import { ownSigningKey } from '../saml/own-keys.ts';
import { xml } from '../xml/template.ts';

export async function publishMetadata(context: Context): Promise<Response> {
  const { base } = context;
  const { certificate } = await ownSigningKey(context);
  const { markup } = xml`
    <?xml version="1.0"?>
    <EntityDescriptor xmlns="${METADATA}" entityID="${base}">
      <SPSSODescriptor protocolSupportEnumeration="${SAMLP}">
        ${keyDescriptor(certificate, 'signing')}
        ${keyDescriptor(certificate, 'encryption')}
        <SingleLogoutService Binding="${REDIRECT_BINDING}" Location="${base}/sls"/>
        <NameIDFormat>${EMAIL_NAME_ID}</NameIDFormat>
        <AssertionConsumerService Binding="${POST_BINDING}" Location="${base}/acs" index="0"/>
      </SPSSODescriptor>
    </EntityDescriptor>`;
  return reply(context, 200, markup, { 'content-type': 'application/xml; charset=utf-8' });
}
