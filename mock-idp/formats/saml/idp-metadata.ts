import { Refusal } from '../refusal.ts';
import { isTrue } from '../xml/elements.ts';
import { attributes, xml, type Xml } from '../xml/template.ts';
import { certificatesFor, endpoints, findRole, keyDescriptor, locationOf, validUntil } from './metadata.ts';
import { METADATA, POST_BINDING, REDIRECT_BINDING, SAMLP } from './names.ts';

/** What a service provider has to know of its IdP. It has at least one of the two SSO URLs. */
export interface IdpMetadata {
  entityId: string;
  /** The signing certificates, as PEM. There are several during a key rollover. */
  certificates: string[];
  redirectSsoUrl?: string;
  postSsoUrl?: string;
  /** Single logout, by the HTTP-Redirect binding. */
  sloUrl?: string;
  wantsSignedRequests?: boolean;
  /** Milliseconds since the epoch. */
  validUntil?: number;
}

export function buildIdpMetadata(idp: IdpMetadata, nameIdFormat: string): string {
  const wishes = attributes({ WantAuthnRequestsSigned: idp.wantsSignedRequests ? 'true' : undefined });
  return xml`
    <?xml version="1.0"?>
    <EntityDescriptor xmlns="${METADATA}" entityID="${idp.entityId}">
      <IDPSSODescriptor protocolSupportEnumeration="${SAMLP}"${wishes}>
        ${idp.certificates.map((certificate) => keyDescriptor(certificate, 'signing'))}
        ${service('SingleLogoutService', REDIRECT_BINDING, idp.sloUrl)}
        <NameIDFormat>${nameIdFormat}</NameIDFormat>
        ${service('SingleSignOnService', REDIRECT_BINDING, idp.redirectSsoUrl)}
        ${service('SingleSignOnService', POST_BINDING, idp.postSsoUrl)}
      </IDPSSODescriptor>
    </EntityDescriptor>`.markup;
}

export function readIdpMetadata(source: string): IdpMetadata {
  const { entityId, descriptor } = findRole(source, 'IDPSSODescriptor');
  if (!entityId) throw lacking('saml-metadata-no-entity', 'EntityDescriptor with an entityID');
  if (!descriptor) throw lacking('saml-metadata-no-idp', 'IDPSSODescriptor');
  const certificates = certificatesFor(descriptor, 'signing');
  if (certificates.length === 0) throw lacking('saml-metadata-no-certificate', 'signing certificate');
  const urlOf = (name: string, binding: string): string | undefined =>
    locationOf(endpoints(descriptor, name, binding)[0]);
  const redirectSsoUrl = urlOf('SingleSignOnService', REDIRECT_BINDING);
  const postSsoUrl = urlOf('SingleSignOnService', POST_BINDING);
  if (!redirectSsoUrl && !postSsoUrl)
    throw lacking(
      'saml-metadata-no-sso-url',
      'SingleSignOnService at an http(s) URL for the HTTP-Redirect or HTTP-POST binding',
    );
  return {
    entityId,
    certificates,
    redirectSsoUrl,
    postSsoUrl,
    sloUrl: urlOf('SingleLogoutService', REDIRECT_BINDING),
    wantsSignedRequests: isTrue(descriptor, 'WantAuthnRequestsSigned'),
    validUntil: validUntil(descriptor),
  };
}

function service(name: string, binding: string, location: string | undefined): Xml | false {
  return location !== undefined && xml`<${name} Binding="${binding}" Location="${location}"/>`;
}

function lacking(reason: string, part: string): Refusal {
  return new Refusal({
    reason,
    status: 424,
    title: "The IdP's metadata is not usable",
    cause: `It has no ${part}.`,
    fix: 'Use the SAML 2.0 metadata of the identity provider itself.',
  });
}
