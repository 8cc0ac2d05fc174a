import { xml } from '../xml/template.ts';
import { keyDescriptor } from './metadata.ts';
import { EMAIL_NAME_ID, METADATA, POST_BINDING, REDIRECT_BINDING, SAMLP } from './names.ts';

export interface SpMetadata {
  entityId: string;
  certificate: string;
  acsUrl: string;
  slsUrl?: string;
}

export function buildSpMetadata({ entityId, certificate, acsUrl, slsUrl }: SpMetadata): string {
  return xml`
    <?xml version="1.0"?>
    <EntityDescriptor xmlns="${METADATA}" entityID="${entityId}">
      <SPSSODescriptor protocolSupportEnumeration="${SAMLP}">
        ${keyDescriptor(certificate, 'signing')}
        ${keyDescriptor(certificate, 'encryption')}
        ${slsUrl && xml`<SingleLogoutService Binding="${REDIRECT_BINDING}" Location="${slsUrl}"/>`}
        <NameIDFormat>${EMAIL_NAME_ID}</NameIDFormat>
        <AssertionConsumerService Binding="${POST_BINDING}" Location="${acsUrl}" index="0"/>
      </SPSSODescriptor>
    </EntityDescriptor>`.markup;
}
