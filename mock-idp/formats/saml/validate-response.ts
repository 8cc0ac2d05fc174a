import { quote, quoteAll, Refusal } from '../refusal.ts';
import { attribute, child, text } from '../xml/elements.ts';
import type { IdpMetadata } from './idp-metadata.ts';
import { formatInstant } from './instant.ts';
import { SAML, SAMLP, SUCCESS } from './names.ts';
import { type Assertion, type PrivateKeys, readAssertion, type ReceivedResponse } from './read-response.ts';
import { checkSignature, type VerifiedParts } from './response-signature.ts';

export const CLOCK_SKEW_MS = 30_000;

/** Whoever receives a response: the hub or a demo app. */
export interface Receiver {
  entityId: string;
  acsUrl: string;
  idp: Pick<IdpMetadata, 'entityId' | 'certificates'>;
  privateKeys: PrivateKeys;
  /** Milliseconds since the epoch. */
  now: number;
  /** Whether that request went to this IdP, and is still unanswered. */
  awaits: (requestId: string) => boolean;
  replayCache: { has(key: string, issuedAt: number): boolean; add(key: string, until: number): void };
}

/** SAML profiles §4.1.4.3 and §4.1.4.5. An unsolicited response gives an assertion without `inResponseTo`. */
export async function validateResponse(response: ReceivedResponse, receiver: Receiver): Promise<Assertion> {
  checkStatus(response.root);
  const parts = await checkSignature(response, receiver.idp.certificates, receiver.privateKeys);
  const assertion = await readAssertion(parts.assertion, receiver.acsUrl, receiver.privateKeys);
  checkIssuer(parts, assertion, receiver);
  checkAudience(assertion, receiver);
  checkDestination(parts, receiver);
  checkRecipient(assertion, receiver);
  checkTime(assertion, receiver);
  checkReplay(assertion, receiver);
  checkInResponseTo(parts, assertion, receiver);
  // There is no `await` between checkReplay and this line, so only one of two simultaneous copies can pass.
  receiver.replayCache.add(replayKey(assertion), assertion.notOnOrAfter + CLOCK_SKEW_MS);
  return assertion;
}

// This runs before the signature check, because IdPs often leave an error unsigned and an error signs nobody in.
function checkStatus(response: Element): void {
  const status = (...path: string[]): Element | undefined => child(response, SAMLP, 'Status', ...path);
  const code = attribute(status('StatusCode'), 'Value');
  if (code === SUCCESS) return;
  const details = [
    code ?? 'missing',
    attribute(status('StatusCode', 'StatusCode'), 'Value'),
    text(status('StatusMessage')),
  ];
  throw refusal(
    'saml-error-status',
    'The IdP did not sign you in',
    `The response's status is ${details.filter(Boolean).join(', ')}.`,
    "Look for the reason in the IdP's log, then sign in again.",
  );
}

function checkIssuer({ envelope }: VerifiedParts, assertion: Assertion, { idp }: Receiver): void {
  const issuers = [assertion.issuer ?? '', text(child(envelope, SAML, 'Issuer')) ?? idp.entityId];
  const stranger = issuers.find((issuer) => issuer !== idp.entityId);
  if (stranger === undefined) return;
  throw refusal(
    'saml-wrong-issuer',
    'The SAML response has the wrong issuer',
    `Its Issuer is ${quote(stranger)}, and ${quote(idp.entityId)} was expected.`,
    "Make the Issuer equal to the entityID in the IdP's metadata.",
  );
}

// SAML core §2.5.1.4: every restriction has to name the receiver.
function checkAudience({ audienceRestrictions: restrictions }: Assertion, { entityId }: Receiver): void {
  if (restrictions.length > 0 && restrictions.every((audiences) => audiences.includes(entityId))) return;
  const received = restrictions.map((audiences) => quoteAll(audiences)).join(' and ') || 'nothing';
  throw refusal(
    'saml-wrong-audience',
    'The SAML response has the wrong audience',
    `Its Audience is ${received}, and ${quote(entityId)} was expected.`,
    `At the IdP, set this app's entity id to ${entityId}.`,
  );
}

// SAML bindings §3.5.5.2: only an unsigned Response may leave out its Destination.
function checkDestination({ envelope, envelopeSigned }: VerifiedParts, { acsUrl }: Receiver): void {
  const destination = attribute(envelope, 'Destination');
  if (destination === acsUrl || (destination === undefined && !envelopeSigned)) return;
  throw misaddressed('saml-wrong-destination', 'Destination', destination, acsUrl);
}

function checkRecipient({ recipient }: Assertion, { acsUrl }: Receiver): void {
  if (recipient !== acsUrl) throw misaddressed('saml-wrong-recipient', 'Recipient', recipient, acsUrl);
}

function checkTime({ notBefore, notOnOrAfter }: Assertion, { now }: Receiver): void {
  const fix = 'Sign in again. If it happens again, compare the clocks of the IdP and the receiver.';
  const clock = `the time is ${formatInstant(now)}`;
  if (now + CLOCK_SKEW_MS < notBefore) {
    throw refusal(
      'saml-not-yet-valid',
      'The SAML response is not valid yet',
      `It is valid from ${formatInstant(notBefore)}, and ${clock}.`,
      fix,
    );
  }
  if (now - CLOCK_SKEW_MS >= notOnOrAfter) {
    throw refusal(
      'saml-expired',
      'The SAML response has expired',
      `It was valid until ${formatInstant(notOnOrAfter)}, and ${clock}.`,
      fix,
    );
  }
}

function checkReplay(assertion: Assertion, { replayCache }: Receiver): void {
  if (!replayCache.has(replayKey(assertion), assertion.issuedAt)) return;
  throw refusal(
    'saml-replay',
    'The SAML response was already used',
    `The assertion ${quote(assertion.id)} has been accepted before, so this is a replay.`,
    'Start a new sign-in. Reloading or going Back sends the old response again.',
  );
}

function replayKey({ issuer, id }: Assertion): string {
  return `${issuer} ${id}`;
}

// The assertion's InResponseTo decides, because anyone can change or remove that of an unsigned Response.
function checkInResponseTo(
  { envelope }: VerifiedParts,
  { inResponseTo }: Assertion,
  receiver: Receiver,
): void {
  const title = 'The SAML response answers no open request';
  const outer = attribute(envelope, 'InResponseTo');
  if (outer && outer !== inResponseTo) {
    throw refusal(
      'saml-in-response-to-mismatch',
      title,
      `InResponseTo is ${quote(outer)} on the Response and ${quote(inResponseTo)} in its assertion.`,
      "Have the IdP put the request's ID in both places.",
    );
  }
  if (inResponseTo && !receiver.awaits(inResponseTo)) {
    throw refusal(
      'saml-wrong-in-response-to',
      title,
      `InResponseTo is ${quote(inResponseTo)}. That request was already answered, has expired, or was never sent to this IdP.`,
      'Start the sign-in again.',
    );
  }
}

function misaddressed(reason: string, part: string, received: string | undefined, acsUrl: string): Refusal {
  return refusal(
    reason,
    `The SAML response has the wrong ${part.toLowerCase()}`,
    `Its ${part} is ${quote(received)}, and ${quote(acsUrl)} was expected.`,
    `At the IdP, set this app's ACS URL to ${acsUrl}.`,
  );
}

function refusal(reason: string, title: string, cause: string, fix: string): Refusal {
  return new Refusal({ reason, title, cause, fix });
}
