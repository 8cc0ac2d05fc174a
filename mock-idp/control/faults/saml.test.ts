// Each SAML fault, as node-saml and Expenses meet it.
import { ValidateInResponseTo } from '@node-saml/node-saml';
import { expect, test } from 'vitest';
import { ACS, decode, EMAIL, testKey, wiki } from '../../app-types/saml/testing/wiki.ts';
import { HUB, testMock } from '../../testing/test-mock.ts';
import { casesOf, controlOf, namesOf, spent, stillArmed } from './testing/arming.ts';

const ISSUER = `${HUB}/saml/metadata/7`;
const valuesOf = (xml: string, pattern: RegExp) => [...xml.matchAll(pattern)].map(([, value]) => value);
const addresses = (xml: string) => valuesOf(xml, / (?:Destination|Recipient)="([^"]*)"/g);
const certificates = (xml: string) => [...new Set(valuesOf(xml, /X509Certificate>([^<]+)<\//g))];

const WRAPPED = { nodeSaml: /Invalid .*signature|multiple assertions/, expenses: 'It holds 2 assertions' };

/** `nodeSaml` and `expenses` are the words of each one's refusal. `wire` is for what node-saml does not check. */
const PROOFS = {
  'saml-unsigned': {
    nodeSaml: /Invalid .*signature/,
    expenses: 'is not signed',
    wire: (xml) => expect(xml).not.toContain('Signature'),
  },
  'saml-bad-signature': {
    nodeSaml: /Invalid .*signature/,
    expenses: 'signature',
    wire: (xml, good) => expect(certificates(xml)).toEqual(certificates(good)),
  },
  'saml-unknown-key': {
    nodeSaml: /Invalid .*signature/,
    expenses: 'none of the trusted certificates',
    wire: (xml, good) => expect(certificates(xml)).not.toEqual(certificates(good)),
  },
  'saml-wrapping-sibling': WRAPPED,
  'saml-wrapping-nested': WRAPPED,
  'saml-wrapping-in-signature': WRAPPED,
  'saml-wrapping-in-extensions': WRAPPED,
  'saml-second-assertion': {
    ...WRAPPED,
    nodeSaml: /Invalid .*signature|expired|No valid subject confirmation/,
  },
  'saml-comment-in-name-id': { nodeSaml: `${EMAIL}.other` },
  'saml-wrong-issuer': {
    expenses: 'wrong issuer',
    wire: (xml) =>
      expect(valuesOf(xml, /<saml:Issuer>([^<]*)/g)).toEqual([`${ISSUER}-other`, `${ISSUER}-other`]),
  },
  'saml-wrong-audience': { nodeSaml: /audience mismatch/, expenses: 'wrong audience' },
  'saml-wrong-destination': {
    expenses: 'wrong destination',
    wire: (xml) => expect(addresses(xml)).toEqual([`${ACS}-other`, ACS]),
  },
  'saml-wrong-recipient': {
    expenses: 'wrong recipient',
    wire: (xml) => expect(addresses(xml)).toEqual([ACS, `${ACS}-other`]),
  },
  'saml-literal-recipient': {
    expenses: '"{recipient}"',
    wire: (xml) => expect(addresses(xml)).toEqual(['{recipient}', '{recipient}']),
  },
  'saml-expired': { nodeSaml: /expired|No valid subject confirmation/, expenses: 'has expired' },
  'saml-not-yet-valid': { nodeSaml: /not yet valid/, expenses: 'not valid yet' },
  'saml-wrong-in-response-to': { nodeSaml: /InResponseTo is not valid/, expenses: 'answers no open request' },
  'saml-replay': {
    // It keeps no assertion ids, so it knows a replay only by the request that was answered before.
    nodeSaml: /InResponseTo is not valid/,
    onlyIn: 'sp-initiated',
    expenses: 'already used',
    wire: (xml, good) => expect(xml).toBe(good),
  },
};

test('every SAML fault has a proof', () => {
  expect(Object.keys(PROOFS).sort()).toEqual(namesOf('saml'));
  for (const proof of Object.values(PROOFS)) expect(proof.nodeSaml ?? proof.wire).toBeDefined();
});

async function setUp(flow: string, saml = {}, options = {}) {
  const { mock, visit, nodeSaml } = wiki(saml);
  const { sp, url } = await nodeSaml({ validateInResponseTo: ValidateInResponseTo.ifPresent, ...options });
  async function signIn() {
    const page = await visit(flow === 'sp-initiated' ? await url() : `${HUB}/start/7`);
    const verdict = await sp.validatePostResponseAsync(page.posted).then(
      ({ profile }) => profile.nameID,
      (error) => error.message,
    );
    return { xml: decode(page), verdict };
  }
  return { mock, signIn, control: controlOf(mock) };
}

test.each(casesOf('saml'))('$name, $flow, is real and passes', async ({ name, flow }) => {
  const { nodeSaml, onlyIn = flow, wire } = PROOFS[name];
  const { mock, signIn, control } = await setUp(flow, { sign: 'both' });
  const good = await signIn();
  await control.armFault(name);
  const { xml, verdict } = await signIn();
  // Where node-saml accepts the response, nothing but the fault is wrong with it.
  expect(verdict).toMatch((onlyIn === flow && nodeSaml) || EMAIL);
  wire?.(xml, good.xml);
  expect((await signIn()).verdict).toBe(EMAIL);
  expect(spent(mock)).toEqual([name]);
});

test.each(casesOf('saml').filter((fault) => !fault.other_user_suffix))(
  'Expenses refuses $name, $flow',
  async ({ name, flow, step }) => {
    const mock = testMock();
    const control = controlOf(mock);
    const session = await control.createSession('local.user');
    async function signIn() {
      const browser = mock.browser();
      browser.cookies.set(session.name, encodeURIComponent(session.value));
      const page = await (flow === 'sp-initiated'
        ? browser.open('/sp/expenses/login', {})
        : browser.open(`${HUB}/start/1004`));
      return { page, home: (await browser.open('/sp/expenses/')).text };
    }
    await control.armFault(name);
    if (step === 'second-sign-in') expect((await signIn()).home).toContain(`signed in as ${EMAIL}`);
    expect(await signIn()).toMatchObject({
      page: { status: 400, text: expect.stringContaining(PROOFS[name].expenses) },
      home: expect.stringContaining('Sign in with Acme'),
    });
    expect((await signIn()).home).toContain(`signed in as ${EMAIL}`);
  },
);

test.each(['saml-unsigned', 'saml-bad-signature', 'saml-wrong-audience'])(
  '%s reaches inside an encrypted assertion',
  async (name) => {
    const key = await testKey('sp_expenses');
    const { signIn, control } = await setUp(
      'sp-initiated',
      { sign: 'assertion', encrypt_assertion: true, certificate: key.certificate },
      { decryptionPvk: key.pem(), wantAuthnResponseSigned: false },
    );
    await control.armFault(name);
    expect(await signIn()).toEqual({
      xml: expect.stringContaining('EncryptedAssertion'),
      verdict: expect.stringMatching(PROOFS[name].nodeSaml),
    });
    expect((await signIn()).verdict).toBe(EMAIL);
  },
);

test('an unsolicited response leaves saml-wrong-in-response-to armed', async () => {
  const { mock, signIn, control } = await setUp('idp-initiated');
  await control.armFault('saml-wrong-in-response-to');
  expect((await signIn()).verdict).toBe(EMAIL);
  expect(await stillArmed(mock)).toHaveLength(1);
});

test('a response that has expired is not replayed', async () => {
  const { mock, signIn, control } = await setUp('idp-initiated');
  const first = await signIn();
  mock.advanceClock(181);
  await control.armFault('saml-replay');
  expect((await signIn()).xml).not.toBe(first.xml);
  expect(await stillArmed(mock)).toHaveLength(1);
});

test('Expenses reads the whole of a NameID that holds a comment', async () => {
  const mock = testMock();
  await controlOf(mock).armFault('saml-comment-in-name-id');
  const browser = mock.browser();
  await browser.open(`${HUB}/start/1004`);
  expect((await browser.signIn('local.user')).text).toContain(`signed in as ${EMAIL}.other`);
});
