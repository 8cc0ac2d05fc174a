// A SAML 1.1 assertion in a WS-Trust RequestSecurityTokenResponse.
import { formatInstant } from '../../formats/saml/instant.ts';
import { xml, type Xml } from '../../formats/xml/template.ts';
import { ADDRESSING, BEARER, SAML1, TRUST } from './names.ts';

export interface Token {
  id: string;
  issuer: string;
  realm: string;
  email: string;
  claims: [type: string, values: string[]][];
  authenticatedAt: number;
  issuedAt: number;
  expiresAt: number;
}

const UTILITY = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-utility-1.0.xsd';
const POLICY = 'http://schemas.xmlsoap.org/ws/2004/09/policy';

export function buildAssertion(token: Token): Xml {
  const issued = formatInstant(token.issuedAt);
  return xml`
    <saml:Assertion xmlns:saml="${SAML1}" MajorVersion="1" MinorVersion="1"
      AssertionID="${token.id}" Issuer="${token.issuer}" IssueInstant="${issued}">
      <saml:Conditions NotBefore="${issued}" NotOnOrAfter="${formatInstant(token.expiresAt)}">
        <saml:AudienceRestrictionCondition>
          <saml:Audience>${token.realm}</saml:Audience>
        </saml:AudienceRestrictionCondition>
      </saml:Conditions>
      <saml:AttributeStatement>${subject(token)}${token.claims.map(claim)}</saml:AttributeStatement>
      <saml:AuthenticationStatement AuthenticationMethod="urn:oasis:names:tc:SAML:1.0:am:password"
        AuthenticationInstant="${formatInstant(token.authenticatedAt)}">
        ${subject(token)}
      </saml:AuthenticationStatement>
    </saml:Assertion>`;
}

export function buildTokenResponse(token: Token, assertion: Xml): string {
  return xml`
    <t:RequestSecurityTokenResponse xmlns:t="${TRUST}">
      <t:Lifetime xmlns:wsu="${UTILITY}">
        <wsu:Created>${formatInstant(token.issuedAt)}</wsu:Created>
        <wsu:Expires>${formatInstant(token.expiresAt)}</wsu:Expires>
      </t:Lifetime>
      <wsp:AppliesTo xmlns:wsp="${POLICY}">${endpointReference(token.realm)}</wsp:AppliesTo>
      <t:RequestedSecurityToken>${assertion}</t:RequestedSecurityToken>
      <t:TokenType>${SAML1}</t:TokenType>
      <t:RequestType>${TRUST}/Issue</t:RequestType>
      <t:KeyType>http://schemas.xmlsoap.org/ws/2005/05/identity/NoProofKey</t:KeyType>
    </t:RequestSecurityTokenResponse>`.markup;
}

export function endpointReference(address: string): Xml {
  return xml`<wsa:EndpointReference xmlns:wsa="${ADDRESSING}"><wsa:Address>${address}</wsa:Address></wsa:EndpointReference>`;
}

function subject({ email }: Token): Xml {
  return xml`
    <saml:Subject>
      <saml:NameIdentifier Format="urn:oasis:names:tc:SAML:1.1:nameid-format:emailAddress">${email}</saml:NameIdentifier>
      <saml:SubjectConfirmation>
        <saml:ConfirmationMethod>${BEARER}</saml:ConfirmationMethod>
      </saml:SubjectConfirmation>
    </saml:Subject>`;
}

function claim([type, values]: Token['claims'][number]): Xml {
  const slash = type.lastIndexOf('/');
  return xml`
    <saml:Attribute AttributeName="${type.slice(slash + 1)}" AttributeNamespace="${type.slice(0, slash)}">
      ${values.map((value) => xml`<saml:AttributeValue>${value}</saml:AttributeValue>`)}
    </saml:Attribute>`;
}
