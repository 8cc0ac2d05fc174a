import { makeKey } from '../../formats/certificates.ts';
import { buildResponse } from '../../formats/saml/build-response.ts';
import { EMAIL_NAME_ID } from '../../formats/saml/names.ts';
import { signXml } from '../../formats/xml/sign.ts';
import { Xml } from '../../formats/xml/template.ts';

export const SIGNATURE = /<ds:Signature .*?<\/ds:Signature>/g;
export const ASSERTION = /<saml:Assertion .*<\/saml:Assertion>/;
const MINUTE = 60_000;

/** Issues responses that are good for one receiver, unless a test changes them. */
export function responseIssuer(key, content) {
  const issue = (changes = {}, signer = {}) => {
    const now = content.now ?? Date.now();
    const defaults = {
      nameIdFormat: EMAIL_NAME_ID,
      attributes: {},
      sessionIndex: '_s',
      authenticatedAt: now,
      now,
    };
    return buildResponse(
      { ...defaults, ...content, ...changes },
      { key, hash: 'SHA-256', sign: 'response', ...signer },
    );
  };
  return {
    issue,
    now: content.now ?? Date.now(),
    /** Edited after signing. */
    edited: async (from, to, sign = 'response', changes = {}) =>
      (await issue(changes, { sign })).replace(from, to),
    /** Edited, then signed: what a faulty IdP would send. */
    async resigned(from, to) {
      const edited = (await issue()).replace(SIGNATURE, '').replace(from, to);
      return (await signXml(new Xml(edited), { key, hash: 'SHA-256' }, 'saml:Issuer')).markup;
    },
  };
}

export const forged = (assertion) => assertion.replace(SIGNATURE, '').replace(' ID="', ' ID="forged');

/** What every receiver must refuse: the name, how to make it, and words of the refusal. */
export const BAD_RESPONSES = [
  ['an error status', (idp) => idp.resigned('status:Success', 'status:Responder'), 'status:Responder'],
  ['no signature', (idp) => idp.edited(SIGNATURE, ''), 'is not signed'],
  ['an altered response', (idp) => idp.edited('</saml:NameID>', 'x$&'), 'changed after it was signed'],
  [
    'an altered assertion',
    (idp) => idp.edited('</saml:NameID>', 'x$&', 'assertion'),
    'changed after it was signed',
  ],
  [
    'an altered envelope around a good assertion',
    (idp) => idp.edited('IssueInstant="2', 'IssueInstant="3', 'both'),
    'changed after it was signed',
  ],
  [
    "a stranger's key",
    async (idp) => idp.issue({}, { key: await makeKey('stranger') }),
    'none of the trusted certificates',
  ],
  [
    'a forged assertion beside the signed one',
    (idp) => idp.edited(ASSERTION, (real) => forged(real) + real, 'assertion'),
    '2 assertions',
  ],
  [
    'a forged assertion around the signed one',
    (idp) =>
      idp.edited(ASSERTION, (real) => forged(real).replace('</saml:Assertion>', `${real}$&`), 'assertion'),
    '2 assertions',
  ],
  [
    'an assertion moved into an extension',
    (idp) => idp.edited(ASSERTION, '<samlp:Extensions>$&</samlp:Extensions>', 'assertion'),
    'wrapped in another element',
  ],
  ['a DOCTYPE', (idp) => idp.edited(/^/, '<!DOCTYPE r>'), 'has a DOCTYPE'],
  [
    "another issuer's assertion",
    (idp) => idp.resigned('</saml:Issuer><saml:Subject>', '/other$&'),
    'wrong issuer',
  ],
  ['another audience', (idp) => idp.issue({ audience: 'urn:other' }), 'wrong audience'],
  [
    'no audience',
    (idp) => idp.resigned(/<saml:AudienceRestriction>.*<\/saml:AudienceRestriction>/, ''),
    'wrong audience',
  ],
  ['another destination', (idp) => idp.resigned(/Destination="[^"]*/, '$&/other'), 'wrong destination'],
  [
    'a signed response without a destination',
    (idp) => idp.resigned(/ Destination="[^"]*"/, ''),
    'wrong destination',
  ],
  ['another recipient', (idp) => idp.resigned(/Recipient="[^"]*/, '$&/other'), 'wrong recipient'],
  ['an expired response', (idp) => idp.issue({ now: idp.now - 10 * MINUTE }), 'has expired'],
  ['a response from the future', (idp) => idp.issue({ now: idp.now + 10 * MINUTE }), 'not valid yet'],
  ['an unreadable time', (idp) => idp.resigned(/NotBefore="[^"]*/, 'NotBefore="soon'), 'unreadable time'],
  ['no end to its validity', (idp) => idp.resigned(/ NotOnOrAfter="[^"]*"/g, ''), 'no NotOnOrAfter'],
  ['no bearer confirmation', (idp) => idp.resigned('cm:bearer', 'cm:holder-of-key'), 'no bearer'],
  ['a blank NameID', (idp) => idp.issue({ nameId: '' }), 'no NameID'],
  [
    'an answer to an unknown request',
    (idp) => idp.issue({ inResponseTo: '_unknown' }),
    'answers no open request',
  ],
  [
    'an answer posing as unsolicited',
    (idp) => idp.edited(' InResponseTo="_unknown"', '', 'assertion', { inResponseTo: '_unknown' }),
    'answers no open request',
  ],
  [
    'an InResponseTo on the envelope alone',
    (idp) => idp.edited(' Destination=', ' InResponseTo="_open"$&', 'assertion'),
    'on the Response and nothing',
  ],
];
