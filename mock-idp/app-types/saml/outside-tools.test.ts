import { describe, expect, test } from 'vitest';
import { SAML, SAMLP } from '../../formats/saml/names.ts';
import { child, text } from '../../formats/xml/elements.ts';
import { decryptXml } from '../../formats/xml/encryption.ts';
import { parseXml } from '../../formats/xml/parse.ts';
import { needs, pythonSp, xmlsec } from '../../testing/saml/outside-tools.ts';
import { ACS, decode, EMAIL, ENTITY_ID, FIRST_NAME, SSO, testKey, wiki } from './testing/wiki.ts';

const key = await testKey('wiki');
const { certificate } = key;
const SLOW = { timeout: 60_000 };

describe('python3-saml in strict mode', SLOW, () => {
  needs('python3-onelogin-saml2');
  const sp = {
    entityId: ENTITY_ID,
    assertionConsumerService: { url: ACS },
    x509cert: certificate,
    privateKey: key.pem(),
  };

  async function signIn(saml, security, options = {}, alter = (xml) => xml) {
    const { metadata, visit } = wiki(saml);
    const call = { sp, security, idpMetadata: await metadata() };
    const { url, id } = pythonSp({ ...call, step: 'login', options });
    const SAMLResponse = Buffer.from(alter(decode(await visit(url)))).toString('base64');
    return pythonSp({ ...call, step: 'acs', id, posted: { SAMLResponse } });
  }

  test.each([
    [
      { sign: 'response', signature_algorithm: 'SHA-1' },
      { wantMessagesSigned: true, failOnAuthnContextMismatch: true },
    ],
    [
      {
        sign: 'assertion',
        signature_algorithm: 'SHA-384',
        encrypt_assertion: true,
        encryption_algorithm: 'aes256-gcm',
      },
      { wantAssertionsSigned: true, wantAssertionsEncrypted: true },
    ],
    [
      { sign: 'both', signature_algorithm: 'SHA-512', encrypt_name_id: true },
      { wantMessagesSigned: true, wantAssertionsSigned: true, wantNameIdEncrypted: true },
    ],
  ])('signs in with %j', async (saml, security) => {
    expect(
      await signIn({ ...saml, certificate, attributes: { teams: 'custom_attributes.teams' } }, security),
    ).toMatchObject({
      error: null,
      nameId: EMAIL,
      attributes: { 'User.FirstName': [FIRST_NAME], teams: ['red', 'blue'] },
    });
  });

  test('signs in to an app set up from its metadata, with everything signed and encrypted', async () => {
    const security = {
      authnRequestsSigned: true,
      wantMessagesSigned: true,
      wantAssertionsSigned: true,
      wantAssertionsEncrypted: true,
      wantNameIdEncrypted: true,
    };
    const metadata = pythonSp({ step: 'metadata', sp, security });
    expect(
      await signIn({ metadata, encrypt_assertion: true, encrypt_name_id: true }, security),
    ).toMatchObject({ error: null, nameId: EMAIL });
  });

  test('reads the status of a passive request', async () => {
    expect((await signIn({}, {}, { is_passive: true })).error).toMatch(/Responder.*nobody is signed in/);
  });

  test('refuses an altered response', async () => {
    expect((await signIn({}, {}, {}, (xml) => xml.replace(EMAIL, 'x@acme.example'))).error).toContain(
      'Signature validation failed',
    );
  });
});

describe('xmlsec1', SLOW, () => {
  needs('xmlsec1');

  test.each(['SHA-1', 'SHA-256', 'SHA-384', 'SHA-512'])(
    'verifies both %s signatures, and no altered one',
    async (hash) => {
      const { mock, visit } = wiki({ sign: 'both', signature_algorithm: hash });
      const xml = decode(await visit(SSO));
      const idp = (await mock.runtime.keys.get('hub')).certificate;
      const ids = ['--id-attr:ID', `${SAMLP}:Response`, '--id-attr:ID', `${SAML}:Assertion`];
      const verify = (source, path) =>
        xmlsec(
          [
            '--verify',
            '--pubkey-cert-pem',
            'idp.pem',
            '--trusted-pem',
            'idp.pem',
            ...ids,
            '--node-xpath',
            `${path}/*[local-name()='Signature']`,
            'in.xml',
          ],
          { 'idp.pem': idp, 'in.xml': source },
        ).status;
      expect(xml).toContain(`rsa-${hash.replace('SHA-', 'sha')}`);
      expect([verify(xml, '/*'), verify(xml, '/*/*'), verify(xml.replace(EMAIL, 'x'), '/*/*')]).toEqual([
        0, 0, 1,
      ]);
    },
  );

  describe.each([
    ['aes128-cbc', '2001/04/xmlenc'],
    ['aes256-cbc', '2001/04/xmlenc'],
    ['aes128-gcm', '2009/xmlenc11'],
    ['aes256-gcm', '2009/xmlenc11'],
  ])('with %s', (cipher, spec) => {
    test('decrypts an assertion', async () => {
      const xml = decode(
        await wiki({ certificate, encrypt_assertion: true, encryption_algorithm: cipher }).visit(SSO),
      );
      expect(xml).not.toContain(EMAIL);
      expect(
        xmlsec(['--decrypt', '--privkey-pem', 'key.pem', 'in.xml'], { 'key.pem': key.pem(), 'in.xml': xml })
          .stdout,
      ).toContain(EMAIL);
    });

    test('encrypts what only the right key opens here', async () => {
      const empty = '<CipherData><CipherValue/></CipherData>';
      const xenc = 'http://www.w3.org/2001/04/xmlenc#';
      const { stdout } = xmlsec(
        [
          '--encrypt',
          '--pubkey-cert-pem',
          'sp.pem',
          '--session-key',
          `aes-${cipher.slice(3, 6)}`,
          '--xml-data',
          'in.xml',
          '--node-xpath',
          '/*/*',
          'template.xml',
        ],
        {
          'sp.pem': certificate,
          'in.xml': `<s:EncryptedID xmlns:s="${SAML}"><s:NameID>Zoe</s:NameID></s:EncryptedID>`,
          'template.xml': `<EncryptedData xmlns="${xenc}" Type="${xenc}Element"><EncryptionMethod Algorithm="http://www.w3.org/${spec}#${cipher}"/>
            <KeyInfo xmlns="http://www.w3.org/2000/09/xmldsig#"><EncryptedKey xmlns="${xenc}">
            <EncryptionMethod Algorithm="${xenc}rsa-oaep-mgf1p"/>${empty}</EncryptedKey></KeyInfo>${empty}</EncryptedData>`,
        },
      );
      const other = (await testKey('hub')).privateJwk;
      const { source } = await decryptXml(parseXml(stdout), [other, key.privateJwk]);
      expect(text(child(parseXml(source), SAML, 'NameID'))).toBe('Zoe');
      await expect(decryptXml(parseXml(stdout), [other])).rejects.toThrow('another key');
    });
  });
});
