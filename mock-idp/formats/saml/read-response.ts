import { attribute, child, children, isNamed, text } from '../xml/elements.ts';
import { decryptXml } from '../xml/encryption.ts';
import { parseInstant } from './instant.ts';
import { invalidMessage, parseMessage } from './message.ts';
import { BEARER, SAML, UNSPECIFIED_NAME_ID } from './names.ts';

/** A response that is well-formed, and not yet trusted. */
export interface ReceivedResponse {
  source: string;
  root: Element;
  /** This value is unverified. Use it only to choose whose certificates to verify with. */
  claimedIssuer?: string;
}

export interface Assertion {
  id: string;
  issuer?: string;
  /** The IssueInstant, in milliseconds since the epoch. */
  issuedAt: number;
  nameId: string;
  nameIdFormat: string;
  audienceRestrictions: string[][];
  recipient?: string;
  inResponseTo?: string;
  /** The assertion is valid only while its conditions, its bearer confirmation and its session are all valid. */
  notBefore: number;
  notOnOrAfter: number;
  sessionIndex?: string;
  /** The AuthnInstant: when the user proved who they are, in milliseconds since the epoch. */
  authenticatedAt: number;
  attributes: Map<string, string[]>;
}

export function readResponse(source: string): ReceivedResponse {
  const { root } = parseMessage(source, 'Response');
  const claimedIssuer = text(child(root, SAML, 'Issuer') ?? child(root, SAML, 'Assertion', 'Issuer'));
  return { source, root, claimedIssuer };
}

/** The receiver's private keys, which are loaded only if something is encrypted. */
export type PrivateKeys = () => Promise<JsonWebKey[]>;

/** The NameID of a Subject or a LogoutRequest, decrypted if need be. */
export async function nameIdIn(parent: Element | undefined, keys: PrivateKeys): Promise<Element | undefined> {
  const encrypted = child(parent, SAML, 'EncryptedID');
  if (!encrypted) return child(parent, SAML, 'NameID');
  const { element } = await decryptXml(encrypted, await keys());
  return isNamed(element, SAML, 'NameID') ? element : undefined;
}

/** Reads an assertion whose signature has been verified, with the parts that SAML profiles §4.1.4.2 requires. */
export async function readAssertion(element: Element, acsUrl: string, keys: PrivateKeys): Promise<Assertion> {
  const nameId = await nameIdIn(child(element, SAML, 'Subject'), keys);
  const bearer = required(bearerConfirmation(element, acsUrl), 'bearer SubjectConfirmationData');
  required(attribute(bearer, 'NotOnOrAfter'), 'NotOnOrAfter on its SubjectConfirmationData');
  const statement = required(child(element, SAML, 'AuthnStatement'), 'AuthnStatement');
  const limits = [bearer, ...children(element, SAML, 'Conditions')];
  return {
    id: required(attribute(element, 'ID'), 'ID'),
    issuer: text(child(element, SAML, 'Issuer')),
    issuedAt: parseInstant(required(attribute(element, 'IssueInstant'), 'IssueInstant')),
    nameId: required(text(nameId), 'NameID'),
    nameIdFormat: attribute(nameId, 'Format') ?? UNSPECIFIED_NAME_ID,
    audienceRestrictions: children(element, SAML, 'Conditions', 'AudienceRestriction').map(audiences),
    recipient: attribute(bearer, 'Recipient'),
    inResponseTo: attribute(bearer, 'InResponseTo'),
    notBefore: Math.max(...times(limits, 'NotBefore')),
    notOnOrAfter: Math.min(...times(limits, 'NotOnOrAfter'), ...times([statement], 'SessionNotOnOrAfter')),
    sessionIndex: attribute(statement, 'SessionIndex'),
    authenticatedAt: parseInstant(required(attribute(statement, 'AuthnInstant'), 'AuthnInstant')),
    attributes: readAttributes(element),
  };
}

function bearerConfirmation(assertion: Element, acsUrl: string): Element | undefined {
  const candidates = children(assertion, SAML, 'Subject', 'SubjectConfirmation')
    .filter((confirmation) => attribute(confirmation, 'Method') === BEARER)
    .flatMap((confirmation) => children(confirmation, SAML, 'SubjectConfirmationData'));
  return candidates.find((data) => attribute(data, 'Recipient') === acsUrl) ?? candidates[0];
}

function audiences(restriction: Element): string[] {
  return children(restriction, SAML, 'Audience').flatMap((audience) => text(audience) ?? []);
}

function times(elements: Element[], name: string): number[] {
  return elements.flatMap((element) => attribute(element, name) ?? []).map(parseInstant);
}

function readAttributes(assertion: Element): Map<string, string[]> {
  const found = new Map<string, string[]>();
  for (const element of children(assertion, SAML, 'AttributeStatement', 'Attribute')) {
    const name = required(attribute(element, 'Name'), 'Name on one of its attributes');
    const values = children(element, SAML, 'AttributeValue').map((value) => value.textContent);
    found.set(name, [...(found.get(name) ?? []), ...values]);
  }
  return found;
}

function required<T>(value: T | undefined, part: string): T {
  if (value) return value;
  throw invalidMessage(
    'saml-incomplete-assertion',
    'Response',
    `Its assertion has no ${part}.`,
    'Have the IdP send it, as Web Browser SSO requires.',
  );
}
