// A server-rendered SAML app. It verifies with xml-crypto, and shares no code with the mock.
import { randomUUID, X509Certificate } from 'node:crypto';
import { deflateRawSync } from 'node:zlib';
import { DOMParser } from '@xmldom/xmldom';
import { Router } from 'express';
import { SignedXml } from 'xml-crypto';
import { appWith, checksWithout } from './app-frame.ts';

export const SAML_CHECKS = [
  'signature-present',
  'signature',
  'known-certificate',
  'signature-covers-assertion',
  'no-later-assertion',
  'whole-name',
  'issuer',
  'audience',
  'destination',
  'recipient',
  'not-before',
  'not-on-or-after',
  'in-response-to',
  'no-replay',
] as const;
export type SamlCheck = (typeof SAML_CHECKS)[number];

export interface SamlAppOptions {
  lacks?: SamlCheck[];
  /** In the IdP-initiated flow, `/login` leads to the tenant's launch link. */
  flow?: 'sp-initiated' | 'idp-initiated';
}

const APP_ID = 77;
const ENTITY_ID = 'urn:example:audited';

export const samlEntry = (appUrl: string) => ({
  id: APP_ID,
  name: 'Audited SAML app',
  saml: { entity_id: ENTITY_ID, acs_url: `${appUrl}/acs`, sign: 'assertion' },
});

const parse = (xml: string) => new DOMParser().parseFromString(xml, 'text/xml').documentElement;
const first = (node, name: string) => node.getElementsByTagNameNS('*', name)[0];
const children = (node, name: string) =>
  Array.from(node.childNodes).filter((each) => each.localName === name);
const child = (node, name: string) => children(node, name)[0];
const certificateIn = (node) =>
  new X509Certificate(Buffer.from(first(node, 'X509Certificate').textContent, 'base64')).toString();

function verifies(xml: string, signature, publicCert: string) {
  const verifier = new SignedXml({ publicCert });
  verifier.loadSignature(signature);
  try {
    return verifier.checkSignature(xml);
  } catch {
    return false;
  }
}

export async function samlApp(appUrl: string, tenantUrl: string, options: SamlAppOptions = {}) {
  const { lacks = [], flow = 'sp-initiated' } = options;
  const { has, check } = checksWithout(lacks);
  const metadata = parse(await (await fetch(`${tenantUrl}/saml/metadata/${APP_ID}`)).text());
  const acsUrl = `${appUrl}/acs`;
  // A request stays known after its answer, so that only `no-replay` refuses a replay.
  const requests = new Set<string>();
  const usedAssertions = new Set<string>();

  function login(_, response) {
    if (flow === 'idp-initiated') return response.redirect(`${tenantUrl}/start/${APP_ID}`);
    const id = `_${randomUUID()}`;
    requests.add(id);
    const request = `<AuthnRequest xmlns="urn:oasis:names:tc:SAML:2.0:protocol" ID="${id}" Version="2.0"
      IssueInstant="${new Date().toISOString()}" AssertionConsumerServiceURL="${acsUrl}">
      <Issuer xmlns="urn:oasis:names:tc:SAML:2.0:assertion">${ENTITY_ID}</Issuer></AuthnRequest>`;
    const query = new URLSearchParams({ SAMLRequest: deflateRawSync(request).toString('base64') });
    response.redirect(`${tenantUrl}/trust/saml2/http-redirect/sso/${APP_ID}?${query}`);
  }

  function verifySignature(xml: string, root, assertion) {
    const signature = first(root, 'Signature');
    check('signature-present', signature);
    if (!signature) return;
    const certificate = certificateIn(signature);
    check('known-certificate', certificate === certificateIn(metadata));
    check('signature', verifies(xml, signature, certificate));
    // xml-crypto refuses a document in which two elements have the signed id.
    const signedId = first(signature, 'Reference').getAttribute('URI').slice(1);
    check('signature-covers-assertion', signedId === assertion.getAttribute('ID'));
  }

  function readName(xml: string) {
    const root = parse(xml);
    const assertions = children(root, 'Assertion');
    verifySignature(xml, root, assertions[0]);
    const assertion = assertions.at(has('no-later-assertion') ? 0 : -1);
    const [subject, conditions] = [child(assertion, 'Subject'), child(assertion, 'Conditions')];
    const confirmation = first(subject, 'SubjectConfirmationData');
    const id = assertion.getAttribute('ID');
    check('issuer', child(assertion, 'Issuer').textContent === metadata.getAttribute('entityID'));
    check('audience', first(conditions, 'Audience').textContent === ENTITY_ID);
    check('destination', root.getAttribute('Destination') === acsUrl);
    check('recipient', confirmation.getAttribute('Recipient') === acsUrl);
    check('not-before', Date.parse(conditions.getAttribute('NotBefore')) <= Date.now());
    check('not-on-or-after', Date.parse(conditions.getAttribute('NotOnOrAfter')) > Date.now());
    if (flow === 'sp-initiated')
      check('in-response-to', requests.has(confirmation.getAttribute('InResponseTo')));
    check('no-replay', !usedAssertions.has(id));
    usedAssertions.add(id);
    const nameId = child(subject, 'NameID');
    return has('whole-name') ? nameId.textContent : nameId.firstChild.data;
  }

  const routes = Router()
    .get('/login', login)
    .post('/acs', ({ session, body }, response) => {
      session.user = readName(Buffer.from(body.SAMLResponse, 'base64').toString());
      response.redirect('/private');
    });
  return appWith(routes);
}
