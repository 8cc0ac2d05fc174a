import { deflateRawSync } from 'node:zlib';

/** The redirect binding's query for an AuthnRequest that names its user in a Subject. */
export function authnRequestQuery({ issuer, subject }: { issuer: string; subject: string }) {
  const xml = `<samlp:AuthnRequest xmlns:samlp="urn:oasis:names:tc:SAML:2.0:protocol"
      xmlns:saml="urn:oasis:names:tc:SAML:2.0:assertion" ID="_${crypto.randomUUID()}" Version="2.0"
      IssueInstant="${new Date().toISOString()}">
    <saml:Issuer>${issuer}</saml:Issuer>
    <saml:Subject><saml:NameID>${subject}</saml:NameID></saml:Subject>
  </samlp:AuthnRequest>`;
  return new URLSearchParams({ SAMLRequest: deflateRawSync(xml).toString('base64') });
}
