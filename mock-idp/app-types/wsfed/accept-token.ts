// A relying party's checks. It knows the issuer by its metadata alone.
import { defineTable, type PartyView } from '../../core/sandbox/table.ts';
import { quote, quoteAll, Refusal } from '../../formats/refusal.ts';
import { formatInstant, parseInstant } from '../../formats/saml/instant.ts';
import { attribute, child, children, isNamed, text } from '../../formats/xml/elements.ts';
import { parseXml } from '../../formats/xml/parse.ts';
import type { Token } from './build-token.ts';
import type { TokenService } from './metadata.ts';
import { BEARER, SAML1, TRUST } from './names.ts';

const CLOCK_SKEW_MS = 180_000;
const usedTokens = defineTable<true>('wsfed-used-tokens');

export async function acceptToken(
  view: PartyView,
  wresult: string,
  service: TokenService,
  realm: string,
): Promise<Pick<Token, 'email' | 'claims'>> {
  // This file is loaded together with the tenant's side, which signs and so has no need of xml-crypto.
  const { verifyXml } = await import('../../formats/xml/verify.ts');
  const assertion = await verifyXml(onlyAssertion(parseXml(wresult)), wresult, service.certificates);
  checkIssuer(assertion, service.issuer);
  checkAudience(assertion, realm);
  const acceptedUntil = checkLifetime(assertion, view.now);
  const email = bearerOf(assertion);
  checkFirstUse(view, assertion, acceptedUntil);
  return { email, claims: children(assertion, SAML1, 'AttributeStatement', 'Attribute').map(readClaim) };
}

function onlyAssertion(root: Element): Element {
  const assertion = child(child(root, TRUST, 'RequestedSecurityToken'), SAML1, 'Assertion');
  const count = root.getElementsByTagNameNS('*', 'Assertion').length;
  if (isNamed(root, TRUST, 'RequestSecurityTokenResponse') && assertion && count === 1) return assertion;
  throw new Refusal({
    reason: 'wsfed-not-one-token',
    title: 'The wresult is not one token',
    cause: `It is a ${quote(root.localName)} with ${count} assertions.`,
    fix: 'Send a RequestSecurityTokenResponse whose RequestedSecurityToken is its one SAML 1.1 assertion.',
  });
}

function checkIssuer(assertion: Element, expected: string): void {
  const issuer = attribute(assertion, 'Issuer');
  if (issuer === expected) return;
  throw refused(
    'wsfed-wrong-issuer',
    'The token is from another issuer',
    `Its Issuer is ${quote(issuer)}, not ${quote(expected)}.`,
  );
}

/** SAML 1.1 core §2.3.2.1: every condition must hold. */
function checkAudience(assertion: Element, realm: string): void {
  const restrictions = children(assertion, SAML1, 'Conditions', 'AudienceRestrictionCondition').map((each) =>
    children(each, SAML1, 'Audience').map(text),
  );
  if (restrictions.length > 0 && restrictions.every((audiences) => audiences.includes(realm))) return;
  throw refused(
    'wsfed-wrong-audience',
    'The token is for another app',
    `Its audience is ${quoteAll(restrictions.flat())}; this app's realm is ${quote(realm)}.`,
  );
}

function checkLifetime(assertion: Element, now: number): number {
  const conditions = child(assertion, SAML1, 'Conditions');
  const [start, end] = [attribute(conditions, 'NotBefore'), attribute(conditions, 'NotOnOrAfter')];
  if (!end)
    throw refused('wsfed-no-expiry', 'The token never expires', 'Its Conditions have no NotOnOrAfter.');
  const clock = `it is now ${formatInstant(now)}`;
  if (start && now < parseInstant(start) - CLOCK_SKEW_MS) {
    throw refused('wsfed-not-yet-valid', 'The token is not valid yet', `It starts at ${start}; ${clock}.`);
  }
  const acceptedUntil = parseInstant(end) + CLOCK_SKEW_MS;
  if (now >= acceptedUntil)
    throw refused('wsfed-expired', 'The token has expired', `It ended at ${end}; ${clock}.`);
  return acceptedUntil;
}

function bearerOf(assertion: Element): string {
  const subject = child(assertion, SAML1, 'AuthenticationStatement', 'Subject');
  const name = text(child(subject, SAML1, 'NameIdentifier'));
  const methods = children(subject, SAML1, 'SubjectConfirmation', 'ConfirmationMethod').map(text);
  if (name && methods.includes(BEARER)) return name;
  throw refused(
    'wsfed-no-bearer',
    'The token names no bearer',
    `Its subject is ${quote(name)}, confirmed by ${quoteAll(methods)}; a name and ${quote(BEARER)} are needed.`,
  );
}

function checkFirstUse(view: PartyView, assertion: Element, acceptedUntil: number): void {
  const id = attribute(assertion, 'AssertionID') ?? '';
  if (!id)
    throw refused(
      'wsfed-no-id',
      'The token has no id',
      'Without an AssertionID, a replay could not be told.',
    );
  if (usedTokens.get(view, id))
    throw refused('wsfed-replay', 'The token was used before', `${quote(id)} works only once.`);
  const issuedAt = attribute(assertion, 'IssueInstant');
  const forgottenUpTo = usedTokens.forgottenUpTo(view);
  if (forgottenUpTo > (issuedAt ? parseInstant(issuedAt) - 1 : -Infinity)) {
    const cause = `More tokens were used since ${quote(id)} was issued than this app remembers.`;
    throw refused('wsfed-replay', 'The token may have been used before', cause);
  }
  usedTokens.put(view, id, true, (acceptedUntil - view.now) / 1000);
}

function readClaim(claim: Element): Token['claims'][number] {
  const type = [attribute(claim, 'AttributeNamespace'), attribute(claim, 'AttributeName')].join('/');
  return [type, children(claim, SAML1, 'AttributeValue').map((value) => text(value) ?? '')];
}

function refused(reason: string, title: string, cause: string): Refusal {
  return new Refusal({ reason, title, cause, fix: 'Start a new sign-in from this app, or from its tile.' });
}
