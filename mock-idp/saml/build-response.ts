import { randomHex } from '../directory/random.ts';
import { signXml, type Signer } from '../xml/sign.ts';
import { attributes, xml, type Xml } from '../xml/template.ts';
import { formatInstant } from './instant.ts';
import { BEARER, SAML, SAMLP, SUCCESS } from './names.ts';

const VALIDITY_MS = 3 * 60_000;
const SESSION_MS = 24 * 3_600_000;
const BASIC_NAME = 'urn:oasis:names:tc:SAML:2.0:attrname-format:basic';
const PASSWORD_OVER_TLS = 'urn:oasis:names:tc:SAML:2.0:ac:classes:PasswordProtectedTransport';

/** What a successful response says. Times are milliseconds since the epoch. */
export interface ResponseContent {
  issuer: string;
  audience: string;
  acsUrl: string;
  inResponseTo?: string;
  nameId: string;
  nameIdFormat: string;
  attributes: Record<string, string[]>;
  sessionIndex: string;
  authenticatedAt: number;
  now: number;
}

export interface ResponseSigner extends Signer {
  sign: 'response' | 'assertion' | 'both';
}

export async function buildResponse(content: ResponseContent, signer: ResponseSigner): Promise<string> {
  // OneLogin's ids: `pfx` and a UUID on a signed element, else a letter and 40 hex digits.
  const issue = async (letter: string, signed: boolean, build: (id: string) => Xml): Promise<Xml> =>
    signed ? signXml(build(`pfx${crypto.randomUUID()}`), signer, 'Issuer') : build(letter + randomHex(40));
  const inner = await issue('A', signer.sign !== 'response', (id) => assertion(id, content));
  const outer = await issue('R', signer.sign !== 'assertion', (id) => response(id, content, inner));
  return outer.markup;
}

function response(id: string, { issuer, acsUrl, inResponseTo, now }: ResponseContent, inner: Xml): Xml {
  return xml`
    <samlp:Response xmlns:saml="${SAML}" xmlns:samlp="${SAMLP}" ID="${id}" Version="2.0"
      IssueInstant="${formatInstant(now)}" Destination="${acsUrl}"${attributes({ InResponseTo: inResponseTo })}>
      <saml:Issuer>${issuer}</saml:Issuer>
      <samlp:Status><samlp:StatusCode Value="${SUCCESS}"/></samlp:Status>
      ${inner}
    </samlp:Response>`;
}

function assertion(id: string, content: ResponseContent): Xml {
  return xml`
    <saml:Assertion xmlns:saml="${SAML}" xmlns:xs="http://www.w3.org/2001/XMLSchema"
      xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" Version="2.0" ID="${id}"
      IssueInstant="${formatInstant(content.now)}">
      <saml:Issuer>${content.issuer}</saml:Issuer>
      ${subject(content)}
      ${conditions(content)}
      ${authnStatement(content)}
      ${attributeStatement(content)}
    </saml:Assertion>`;
}

function subject({ nameId, nameIdFormat, acsUrl, inResponseTo, now }: ResponseContent): Xml {
  return xml`
    <saml:Subject>
      <saml:NameID Format="${nameIdFormat}">${nameId}</saml:NameID>
      <saml:SubjectConfirmation Method="${BEARER}">
        <saml:SubjectConfirmationData NotOnOrAfter="${formatInstant(now + VALIDITY_MS)}"
          Recipient="${acsUrl}"${attributes({ InResponseTo: inResponseTo })}/>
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

function authnStatement({ authenticatedAt, sessionIndex, now }: ResponseContent): Xml {
  return xml`
    <saml:AuthnStatement AuthnInstant="${formatInstant(authenticatedAt)}"
      SessionNotOnOrAfter="${formatInstant(now + SESSION_MS)}" SessionIndex="${sessionIndex}">
      <saml:AuthnContext>
        <saml:AuthnContextClassRef>${PASSWORD_OVER_TLS}</saml:AuthnContextClassRef>
      </saml:AuthnContext>
    </saml:AuthnStatement>`;
}

// The schema allows no empty statement.
function attributeStatement(content: ResponseContent): Xml | false {
  const all = Object.entries(content.attributes).map(([name, values]) => samlAttribute(name, values));
  return all.length > 0 && xml`<saml:AttributeStatement>${all}</saml:AttributeStatement>`;
}

// OneLogin sends a blank as one empty value.
function samlAttribute(name: string, values: string[]): Xml {
  const elements = (values.length > 0 ? values : ['']).map(
    (value) => xml`<saml:AttributeValue xsi:type="xs:string">${value}</saml:AttributeValue>`,
  );
  return xml`<saml:Attribute Name="${name}" NameFormat="${BASIC_NAME}">${elements}</saml:Attribute>`;
}
