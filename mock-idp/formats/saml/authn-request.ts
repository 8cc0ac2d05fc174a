import { quote, quoteAll } from '../refusal.ts';
import { attribute, child, children, isTrue, text } from '../xml/elements.ts';
import { attributes, xml } from '../xml/template.ts';
import type { RequestedAuthnContext } from './authn-context.ts';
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
  acsIndex?: string;
  protocolBinding?: string;
  /** The Format of the NameIDPolicy. */
  nameIdFormat?: string;
  authnContext?: RequestedAuthnContext;
}

type OwnRequest = Omit<AuthnRequest, 'acsIndex' | 'protocolBinding' | 'nameIdFormat' | 'authnContext'>;

const COMPARISONS = ['exact', 'minimum', 'maximum', 'better'] as const;

export function buildAuthnRequest(request: OwnRequest, now: number): string {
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
    throw invalidMessage(
      'saml-no-issuer',
      'AuthnRequest',
      'It has no Issuer.',
      "Send the app's entity id as Issuer.",
    );
  return {
    id,
    issuer,
    destination: attribute(root, 'Destination'),
    acsUrl: attribute(root, 'AssertionConsumerServiceURL'),
    subject: text(child(root, SAML, 'Subject', 'NameID')),
    forceAuthn: isTrue(root, 'ForceAuthn'),
    isPassive: isTrue(root, 'IsPassive'),
    acsIndex: attribute(root, 'AssertionConsumerServiceIndex'),
    protocolBinding: attribute(root, 'ProtocolBinding'),
    nameIdFormat: attribute(child(root, SAMLP, 'NameIDPolicy'), 'Format') || undefined,
    authnContext: readAuthnContext(child(root, SAMLP, 'RequestedAuthnContext')),
  };
}

function readAuthnContext(requested: Element | undefined): RequestedAuthnContext | undefined {
  if (!requested) return undefined;
  const given = attribute(requested, 'Comparison') ?? 'exact';
  const comparison = COMPARISONS.find((known) => known === given);
  if (!comparison) {
    throw invalidMessage(
      'saml-unknown-comparison',
      'AuthnRequest',
      `Its Comparison is ${quote(given)}.`,
      `Use one of ${quoteAll(COMPARISONS)}.`,
    );
  }
  return {
    comparison,
    classes: children(requested, SAML, 'AuthnContextClassRef').flatMap((name) => text(name) ?? []),
  };
}
