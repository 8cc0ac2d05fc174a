import { randomHex } from '../random.ts';
import { encryptXml, type Recipient } from '../xml/encryption.ts';
import { type Signer, signXml } from '../xml/sign.ts';
import { attributes, xml, type Xml } from '../xml/template.ts';
import { PASSWORD_OVER_TLS } from './authn-context.ts';
import { formatInstant, VALIDITY_MS } from './instant.ts';
import { BEARER, SAML, SAMLP, SUCCESS } from './names.ts';
import type { FailureStatus } from './status.ts';

const SESSION_MS = 24 * 3_600_000;
const BASIC_NAME = 'urn:oasis:names:tc:SAML:2.0:attrname-format:basic';

/** What every response says. Times are milliseconds since the epoch. */
export interface Envelope {
  issuer: string;
  acsUrl: string;
  /** The ACS URL, unless given. */
  destination?: string;
  inResponseTo?: string;
  now: number;
}

/** What a successful response says. */
export interface ResponseContent extends Envelope {
  audience: string;
  /** The ACS URL, unless given. */
  recipient?: string;
  nameId: string;
  nameIdFormat: string;
  attributes: Record<string, string[]>;
  sessionIndex: string;
  authenticatedAt: number;
  authnContext?: string;
  /** Writes the NameID and each attribute's values. The default writes them as plain text. */
  writeValue?: (value: string) => Xml | string;
}

export interface ResponseSigner extends Signer {
  sign: 'response' | 'assertion' | 'both' | 'nothing';
}

/** The recipient for whom each part is encrypted. A part without a recipient is sent in the clear. */
export interface Encryption {
  assertion?: Recipient;
  nameId?: Recipient;
}

/** SAML core §6.2: each part is signed and then encrypted, before the element that contains it is signed. */
export async function buildResponse(
  content: ResponseContent,
  signer: ResponseSigner,
  encryption: Encryption = {},
): Promise<string> {
  const signerOf = (part: 'response' | 'assertion'): Signer | false =>
    [part, 'both'].includes(signer.sign) && signer;
  const nameId = await encryptIfAsked(nameIdOf(content, encryption), 'EncryptedID', encryption.nameId);
  const inner = await issue('A', signerOf('assertion'), (id) => assertion(id, content, nameId));
  const body = xml`
    <samlp:Status><samlp:StatusCode Value="${SUCCESS}"/></samlp:Status>
    ${await sealAssertion(inner, encryption)}`;
  return (await issue('R', signerOf('response'), (id) => response(id, content, body))).markup;
}

/** The assertion as it travels: encrypted if the app asks for that. */
export function sealAssertion(element: Xml, encryption: Encryption): Promise<Xml> {
  return encryptIfAsked(element, 'EncryptedAssertion', encryption.assertion);
}

/** An error response has no assertion to sign, so the response itself is always signed. */
export async function buildFailure(
  envelope: Envelope,
  status: FailureStatus,
  signer: Signer,
): Promise<string> {
  const body = xml`
    <samlp:Status>
      <samlp:StatusCode Value="${status.code}"><samlp:StatusCode Value="${status.subcode}"/></samlp:StatusCode>
      <samlp:StatusMessage>${status.message}</samlp:StatusMessage>
    </samlp:Status>`;
  return (await issue('R', signer, (id) => response(id, envelope, body))).markup;
}

// OneLogin's ids: `pfx` and a UUID on a signed element, else a letter and 40 hex digits.
async function issue(letter: string, signer: Signer | false, build: (id: string) => Xml): Promise<Xml> {
  return signer
    ? signXml(build(`pfx${crypto.randomUUID()}`), signer, 'saml:Issuer')
    : build(letter + randomHex(40));
}

async function encryptIfAsked(element: Xml, wrapper: string, recipient: Recipient | undefined): Promise<Xml> {
  return recipient
    ? xml`<saml:${wrapper}>${await encryptXml(element, recipient)}</saml:${wrapper}>`
    : element;
}

function response(
  id: string,
  { issuer, acsUrl, destination = acsUrl, inResponseTo, now }: Envelope,
  body: Xml,
): Xml {
  return xml`
    <samlp:Response xmlns:saml="${SAML}" xmlns:samlp="${SAMLP}" ID="${id}" Version="2.0"
      IssueInstant="${formatInstant(now)}" Destination="${destination}"${attributes({ InResponseTo: inResponseTo })}>
      <saml:Issuer>${issuer}</saml:Issuer>
      ${body}
    </samlp:Response>`;
}

function assertion(id: string, content: ResponseContent, nameId: Xml): Xml {
  return xml`
    <saml:Assertion xmlns:saml="${SAML}" xmlns:xs="http://www.w3.org/2001/XMLSchema"
      xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" Version="2.0" ID="${id}"
      IssueInstant="${formatInstant(content.now)}">
      <saml:Issuer>${content.issuer}</saml:Issuer>
      ${subject(content, nameId)}
      ${conditions(content)}
      ${authnStatement(content)}
      ${attributeStatement(content)}
    </saml:Assertion>`;
}

// An encrypted NameID declares its own namespace prefix, because an SP may parse it on its own.
function nameIdOf(
  { nameId, nameIdFormat, writeValue = String }: ResponseContent,
  encryption: Encryption,
): Xml {
  const prefix = attributes({ 'xmlns:saml': encryption.nameId && SAML });
  return xml`<saml:NameID${prefix} Format="${nameIdFormat}">${writeValue(nameId)}</saml:NameID>`;
}

function subject({ acsUrl, recipient = acsUrl, inResponseTo, now }: ResponseContent, nameId: Xml): Xml {
  return xml`
    <saml:Subject>
      ${nameId}
      <saml:SubjectConfirmation Method="${BEARER}">
        <saml:SubjectConfirmationData NotOnOrAfter="${formatInstant(now + VALIDITY_MS)}"
          Recipient="${recipient}"${attributes({ InResponseTo: inResponseTo })}/>
      </saml:SubjectConfirmation>
    </saml:Subject>`;
}

function conditions({ audience, now }: ResponseContent): Xml {
  return xml`
    <saml:Conditions NotBefore="${formatInstant(now - VALIDITY_MS)}"
      NotOnOrAfter="${formatInstant(now + VALIDITY_MS)}">
      <saml:AudienceRestriction><saml:Audience>${audience}</saml:Audience></saml:AudienceRestriction>
    </saml:Conditions>`;
}

function authnStatement({ authenticatedAt, authnContext, sessionIndex, now }: ResponseContent): Xml {
  return xml`
    <saml:AuthnStatement AuthnInstant="${formatInstant(authenticatedAt)}"
      SessionNotOnOrAfter="${formatInstant(now + SESSION_MS)}" SessionIndex="${sessionIndex}">
      <saml:AuthnContext>
        <saml:AuthnContextClassRef>${authnContext ?? PASSWORD_OVER_TLS}</saml:AuthnContextClassRef>
      </saml:AuthnContext>
    </saml:AuthnStatement>`;
}

// SAML's schema does not allow an empty AttributeStatement.
function attributeStatement(content: ResponseContent): Xml | false {
  const all = Object.entries(content.attributes).map(([name, values]) =>
    samlAttribute(name, values.map(content.writeValue ?? String)),
  );
  return all.length > 0 && xml`<saml:AttributeStatement>${all}</saml:AttributeStatement>`;
}

// OneLogin sends a blank attribute as one empty value.
function samlAttribute(name: string, values: (Xml | string)[]): Xml {
  const elements = (values.length > 0 ? values : ['']).map((value) =>
    value
      ? xml`<saml:AttributeValue xsi:type="xs:string">${value}</saml:AttributeValue>`
      : xml`<saml:AttributeValue xsi:type="xs:string"/>`,
  );
  return xml`<saml:Attribute Name="${name}" NameFormat="${BASIC_NAME}">${elements}</saml:Attribute>`;
}
