// LogoutRequest and LogoutResponse (SAML core §3.7), as either side writes and checks them.
import { randomHex } from '../random.ts';
import { quote, Refusal } from '../refusal.ts';
import { attribute, child, children, text } from '../xml/elements.ts';
import { attributes, xml, type Xml } from '../xml/template.ts';
import { endpointOf } from './destination.ts';
import { formatInstant, parseInstant } from './instant.ts';
import type { LogoutStatus } from './logout-status.ts';
import { invalidMessage, parseMessage } from './message.ts';
import { SAML, SAMLP } from './names.ts';
import { nameIdIn, type PrivateKeys } from './read-response.ts';
import { CLOCK_SKEW_MS } from './validate-response.ts';

const REQUEST_SECONDS = 5 * 60;

// php-saml wraps the key of a NameID with RSA-1_5, which WebCrypto does not have.
const UNSUPPORTED_ENCRYPTION = ['xml-unknown-key-transport', 'xml-unknown-cipher', 'xml-unsupported-oaep'];

export interface Addressing {
  issuer: string;
  destination: string;
}

/** Identifies the session to end, with the values that the assertion gave. */
export interface LogoutSubject {
  nameId: string;
  nameIdFormat: string;
  sessionIndex?: string;
}

export interface LogoutRequest {
  id: string;
  /** Missing if it is encrypted in a way that the mock cannot open. The request then has a SessionIndex. */
  nameId?: string;
  /** Why the NameID is missing. */
  unreadNameId?: string;
  /** An empty list means any session that the user has. */
  sessionIndexes: string[];
}

export function buildLogoutRequest(
  addressing: Addressing,
  { nameId, nameIdFormat, sessionIndex }: LogoutSubject,
  now: number,
): { id: string; xml: string } {
  const id = newId();
  const { markup } = xml`
    <samlp:LogoutRequest${header(id, addressing, now)} NotOnOrAfter="${formatInstant(now + REQUEST_SECONDS * 1000)}">
      <saml:Issuer>${addressing.issuer}</saml:Issuer>
      <saml:NameID Format="${nameIdFormat}">${nameId}</saml:NameID>
      ${sessionIndex && xml`<samlp:SessionIndex>${sessionIndex}</samlp:SessionIndex>`}
    </samlp:LogoutRequest>`;
  return { id, xml: markup };
}

export function buildLogoutResponse(
  addressing: Addressing,
  inResponseTo: string,
  [code, detail]: LogoutStatus,
  now: number,
): string {
  const status = detail
    ? xml`<samlp:StatusCode Value="${code}"><samlp:StatusCode Value="${detail}"/></samlp:StatusCode>`
    : xml`<samlp:StatusCode Value="${code}"/>`;
  return xml`
    <samlp:LogoutResponse${header(newId(), addressing, now)} InResponseTo="${inResponseTo}">
      <saml:Issuer>${addressing.issuer}</saml:Issuer>
      <samlp:Status>${status}</samlp:Status>
    </samlp:LogoutResponse>`.markup;
}

/** Reads and checks a request. The caller verifies its signature first, and refuses a replay afterwards. */
export async function readLogoutRequest(
  source: string,
  expected: Addressing & { now: number; privateKeys: PrivateKeys },
): Promise<LogoutRequest> {
  const { root, id } = parseMessage(source, 'LogoutRequest');
  checkAddressing(root, expected);
  checkExpiry(root, expected.now);
  const sessionIndexes = children(root, SAMLP, 'SessionIndex').flatMap((index) => text(index) ?? []);
  try {
    return { id, sessionIndexes, nameId: await requireNameId(root, expected.privateKeys) };
  } catch (error) {
    if (!(error instanceof Refusal) || !UNSUPPORTED_ENCRYPTION.includes(error.reason)) throw error;
    if (sessionIndexes.length > 0) return { id, sessionIndexes, unreadNameId: error.cause };
    throw invalid(
      error.reason,
      root,
      `It has no SessionIndex, and its NameID cannot be decrypted. ${error.cause}`,
      "Send the assertion's SessionIndex, or leave the NameID unencrypted.",
    );
  }
}

async function requireNameId(root: Element, privateKeys: PrivateKeys): Promise<string> {
  const nameId = text(await nameIdIn(root, privateKeys));
  if (nameId) return nameId;
  throw invalid(
    'saml-logout-no-name-id',
    root,
    'It has no NameID.',
    'Send the NameID that the assertion had.',
  );
}

export function readLogoutResponse(source: string): {
  root: Element;
  inResponseTo?: string;
  status: LogoutStatus;
} {
  const { root } = parseMessage(source, 'LogoutResponse');
  const code = child(root, SAMLP, 'Status', 'StatusCode');
  return {
    root,
    inResponseTo: attribute(root, 'InResponseTo'),
    status: [attribute(code, 'Value') ?? 'missing', attribute(child(code, SAMLP, 'StatusCode'), 'Value')],
  };
}

export function checkAddressing(root: Element, expected: Addressing): void {
  const issuer = text(child(root, SAML, 'Issuer'));
  if (issuer !== expected.issuer) {
    const cause = `Its Issuer is ${quote(issuer)}, and ${quote(expected.issuer)} was expected.`;
    throw invalid(
      'saml-logout-wrong-issuer',
      root,
      cause,
      "Send the sender's registered entity id as Issuer.",
    );
  }
  const destination = attribute(root, 'Destination');
  if (destination && endpointOf(destination) !== expected.destination) {
    const cause = `Its Destination is ${quote(destination)}, and ${quote(expected.destination)} was expected.`;
    throw invalid(
      'saml-logout-wrong-destination',
      root,
      cause,
      "Take the logout URL from the receiver's metadata.",
    );
  }
}

export function answersNothing(inResponseTo: string | undefined): Error {
  return invalidMessage(
    'saml-logout-no-open-request',
    'LogoutResponse',
    `Its InResponseTo is ${quote(inResponseTo)}. That request was already answered, has expired, or was never sent to this party.`,
    "Answer each LogoutRequest once, with the request's ID as InResponseTo.",
  );
}

function checkExpiry(root: Element, now: number): void {
  const limit = attribute(root, 'NotOnOrAfter');
  if (!limit || now - CLOCK_SKEW_MS < parseInstant(limit)) return;
  const cause = `It was valid until ${limit}, and the time is ${formatInstant(now)}.`;
  throw invalid(
    'saml-logout-expired',
    root,
    cause,
    'Sign out again. If it happens again, compare the two clocks.',
  );
}

function header(id: string, { destination }: Addressing, now: number): Xml {
  return attributes({
    'xmlns:samlp': SAMLP,
    'xmlns:saml': SAML,
    ID: id,
    Version: '2.0',
    IssueInstant: formatInstant(now),
    Destination: destination,
  });
}

function newId(): string {
  return `_${randomHex(40)}`;
}

function invalid(reason: string, root: Element, cause: string, fix: string): Error {
  return invalidMessage(reason, root.localName, cause, fix);
}
