// LogoutRequest and LogoutResponse (SAML core §3.7), as either side writes and checks them.
import { endpointOf } from '../../app-types/saml/addresses.ts';
import type { Context } from '../../core/http/context.ts';
import { ownPrivateKeys } from '../../core/keys/own-keys.ts';
import { defineTable } from '../../core/sandbox/table.ts';
import { randomHex } from '../random.ts';
import { quote } from '../refusal.ts';
import { attribute, child, children, text } from '../xml/elements.ts';
import { attributes, xml, type Xml } from '../xml/template.ts';
import { formatInstant, parseInstant } from './instant.ts';
import { invalidMessage, parseMessage } from './message.ts';
import { SAML, SAMLP, SUCCESS } from './names.ts';
import { nameIdIn } from './read-response.ts';
import { CLOCK_SKEW_MS } from './validate-response.ts';

const STATUS = 'urn:oasis:names:tc:SAML:2.0:status';
const REQUEST_SECONDS = 5 * 60;

export type LogoutStatus = readonly [code: string, detail?: string];

export const LOGGED_OUT: LogoutStatus = [SUCCESS];
/** SAML core §3.7.3.2: the top level speaks for the IdP's own session alone. */
export const PARTIAL_LOGOUT: LogoutStatus = [SUCCESS, `${STATUS}:PartialLogout`];
export const UNKNOWN_PRINCIPAL: LogoutStatus = [`${STATUS}:Requester`, `${STATUS}:UnknownPrincipal`];

export interface Addressing {
  issuer: string;
  destination: string;
}

/** Whose session, as the assertion named it. */
export interface LogoutSubject {
  nameId: string;
  nameIdFormat: string;
  sessionIndex?: string;
}

export interface LogoutRequest {
  id: string;
  nameId: string;
  /** None means whichever session the user has. */
  sessionIndexes: string[];
}

const usedRequests = defineTable<true>('saml-used-logout-requests', 24 * 3600);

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
  return xml`
    <samlp:LogoutResponse${header(newId(), addressing, now)} InResponseTo="${inResponseTo}">
      <saml:Issuer>${addressing.issuer}</saml:Issuer>
      <samlp:Status>
        <samlp:StatusCode Value="${code}">${detail && xml`<samlp:StatusCode Value="${detail}"/>`}</samlp:StatusCode>
      </samlp:Status>
    </samlp:LogoutResponse>`.markup;
}

/** Checks a request whose signature has been dealt with, and uses it up. */
export async function acceptLogoutRequest(
  context: Context,
  source: string,
  expected: Addressing,
): Promise<LogoutRequest> {
  const { root, id } = parseMessage(source, 'LogoutRequest');
  checkAddressing(root, expected);
  checkExpiry(root, context.now);
  const nameId = text(await nameIdIn(root, () => ownPrivateKeys(context)));
  if (!nameId) throw invalid(root, 'It has no NameID.', 'Send the NameID that the assertion had.');
  checkFirstUse(context, root, `${expected.issuer} ${id}`);
  const sessionIndexes = children(root, SAMLP, 'SessionIndex').flatMap((index) => text(index) ?? []);
  return { id, nameId, sessionIndexes };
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
    throw invalid(root, cause, "Send the sender's registered entity id as Issuer.");
  }
  const destination = attribute(root, 'Destination');
  if (destination && endpointOf(destination) !== expected.destination) {
    const cause = `Its Destination is ${quote(destination)}, and ${quote(expected.destination)} was expected.`;
    throw invalid(root, cause, "Take the logout URL from the receiver's metadata.");
  }
}

export function answersNothing(inResponseTo: string | undefined): Error {
  return invalidMessage(
    'LogoutResponse',
    `Its InResponseTo is ${quote(inResponseTo)}. That request was already answered, has expired, or was never sent to this party.`,
    "Answer each LogoutRequest once, with the request's ID as InResponseTo.",
  );
}

function checkExpiry(root: Element, now: number): void {
  const limit = attribute(root, 'NotOnOrAfter');
  if (!limit || now - CLOCK_SKEW_MS < parseInstant(limit)) return;
  const cause = `It was valid until ${limit}, and the time is ${formatInstant(now)}.`;
  throw invalid(root, cause, 'Sign out again. If it happens again, compare the two clocks.');
}

function checkFirstUse(context: Context, root: Element, key: string): void {
  if (usedRequests.get(context, key))
    throw invalid(root, 'It has been accepted before, so this is a replay.', 'Give each request a new ID.');
  usedRequests.put(context, key, true);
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

function invalid(root: Element, cause: string, fix: string): Error {
  return invalidMessage(root.localName, cause, fix);
}
