import { attribute, child, isTrue, text } from '../xml/elements.ts';
import { attributes, xml } from '../xml/template.ts';
import { formatInstant } from './instant.ts';
import { invalidMessage, parseMessage } from './message.ts';
import { POST_BINDING, SAML, SAMLP } from './names.ts';

export interface AuthnRequest {
  id: string;
  issuer: string;
  destination?: string;
  acsUrl?: string;
  /** The NameID of the Subject: SAML's login hint. */
  subject?: string;
  forceAuthn?: boolean;
  isPassive?: boolean;
}

export function buildAuthnRequest(request: AuthnRequest, now: number): string {
  const optional = attributes({
    ForceAuthn: request.forceAuthn ? 'true' : undefined,
    IsPassive: request.isPassive ? 'true' : undefined,
    Destination: request.destination,
    AssertionConsumerServiceURL: request.acsUrl,
  });
  return xml`
    <samlp:AuthnRequest xmlns:samlp="${SAMLP}" xmlns:saml="${SAML}" ID="${request.id}" Version="2.0"
      IssueInstant="${formatInstant(now)}" ProtocolBinding="${POST_BINDING}"${optional}>
      <saml:Issuer>${request.issuer}</saml:Issuer>
      ${request.subject && xml`<saml:Subject><saml:NameID>${request.subject}</saml:NameID></saml:Subject>`}
    </samlp:AuthnRequest>`.markup;
}

export function readAuthnRequest(source: string): AuthnRequest {
  const { root, id } = parseMessage(source, 'AuthnRequest');
  const issuer = text(child(root, SAML, 'Issuer'));
  // SAML profiles §4.1.4.1.
  if (!issuer)
    throw invalidMessage('AuthnRequest', 'It has no Issuer.', "Send the app's entity id as Issuer.");
  return {
    id,
    issuer,
    destination: attribute(root, 'Destination'),
    acsUrl: attribute(root, 'AssertionConsumerServiceURL'),
    subject: text(child(root, SAML, 'Subject', 'NameID')),
    forceAuthn: isTrue(root, 'ForceAuthn'),
    isPassive: isTrue(root, 'IsPassive'),
  };
}
