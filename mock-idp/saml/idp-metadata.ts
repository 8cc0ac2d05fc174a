import { Refusal } from '../refusal.ts';
import { attribute, child, children, isNamed } from '../xml/elements.ts';
import { certificatesIn, DSIG, x509Data } from '../xml/key-info.ts';
import { parseXml } from '../xml/parse.ts';
import { xml, type Xml } from '../xml/template.ts';
import { METADATA, POST_BINDING, REDIRECT_BINDING, SAMLP } from './names.ts';

/** What a service provider has to know of its IdP. */
export interface IdpMetadata {
  entityId: string;
  /** PEM. There are several during a key rollover. */
  certificates: string[];
  redirectSsoUrl: string;
  postSsoUrl?: string;
}

export function buildIdpMetadata(idp: IdpMetadata, nameIdFormat: string): string {
  return xml`
    <?xml version="1.0"?>
    <EntityDescriptor xmlns="${METADATA}" entityID="${idp.entityId}">
      <IDPSSODescriptor protocolSupportEnumeration="${SAMLP}">
        ${idp.certificates.map(keyDescriptor)}
        <NameIDFormat>${nameIdFormat}</NameIDFormat>
        <SingleSignOnService Binding="${REDIRECT_BINDING}" Location="${idp.redirectSsoUrl}"/>
        ${idp.postSsoUrl && xml`<SingleSignOnService Binding="${POST_BINDING}" Location="${idp.postSsoUrl}"/>`}
      </IDPSSODescriptor>
    </EntityDescriptor>`.markup;
}

export function readIdpMetadata(source: string): IdpMetadata {
  const root = parseXml(source);
  const entityId = isNamed(root, METADATA, 'EntityDescriptor') && attribute(root, 'entityID');
  if (!entityId) throw lacking('EntityDescriptor with an entityID at its root');
  const descriptor = child(root, METADATA, 'IDPSSODescriptor');
  if (!descriptor) throw lacking('IDPSSODescriptor');
  const certificates = signingCertificates(descriptor);
  if (certificates.length === 0) throw lacking('signing certificate');
  const redirectSsoUrl = ssoUrl(descriptor, REDIRECT_BINDING);
  if (!redirectSsoUrl) throw lacking('SingleSignOnService at an http(s) URL for the HTTP-Redirect binding');
  return { entityId, certificates, redirectSsoUrl, postSsoUrl: ssoUrl(descriptor, POST_BINDING) };
}

function keyDescriptor(certificate: string): Xml {
  return xml`
    <KeyDescriptor use="signing">
      <ds:KeyInfo xmlns:ds="${DSIG}">${x509Data(certificate)}</ds:KeyInfo>
    </KeyDescriptor>`;
}

// SAML metadata §2.4.1.1: a key without `use` serves both purposes.
function signingCertificates(descriptor: Element): string[] {
  return children(descriptor, METADATA, 'KeyDescriptor')
    .filter((key) => attribute(key, 'use') !== 'encryption')
    .flatMap(certificatesIn);
}

function ssoUrl(descriptor: Element, binding: string): string | undefined {
  return children(descriptor, METADATA, 'SingleSignOnService')
    .filter((service) => attribute(service, 'Binding') === binding)
    .map((service) => attribute(service, 'Location') ?? '')
    .find((location) => /^https?:/i.test(location) && URL.canParse(location));
}

function lacking(part: string): Refusal {
  return new Refusal({
    status: 424,
    title: "The IdP's metadata is not usable",
    cause: `It has no ${part}.`,
    fix: 'Use the SAML 2.0 metadata of the identity provider itself.',
  });
}
