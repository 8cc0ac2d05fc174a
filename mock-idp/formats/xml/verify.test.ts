import { createPrivateKey } from 'node:crypto';
import { expect, test } from 'vitest';
import { SignedXml } from 'xml-crypto';
import { makeKey } from '../certificates.ts';
import { parseXml } from './parse.ts';
import { signXml } from './sign.ts';
import { xml } from './template.ts';
import { verifyXml } from './verify.ts';

const [key, other] = await Promise.all([makeKey('signer'), makeKey('other')]);
const sign = async (value = 'pay 1', hash = 'SHA-256') =>
  (await signXml(xml`<note ID="n1" v="${value}"><body>${value}</body></note>`, { key, hash })).markup;
const verify = (source, certificates = [key.certificate]) =>
  verifyXml(parseXml(source), source, certificates);
const signatureOf = (source) => source.match(/<ds:Signature .*<\/ds:Signature>/)[0];

test.each(['SHA-1', 'SHA-256', 'SHA-384', 'SHA-512'])(
  'signs and verifies awkward text with %s',
  async (hash) => {
    const value = '<&">\t\r\n\u0085\u2028\u2029😀';
    const source = await sign(value, hash);
    const signed = await verify(source);
    expect(source).toContain(`rsa-${hash.replace('-', '').toLowerCase()}"`);
    expect([signed.textContent, signed.getAttribute('v')]).toEqual([value, value]);
  },
);

test("verifies a signature made with Node's crypto", async () => {
  const c14n = 'http://www.w3.org/2001/10/xml-exc-c14n#';
  const signer = new SignedXml({
    privateKey: createPrivateKey({ key: key.privateJwk, format: 'jwk' }),
    signatureAlgorithm: 'http://www.w3.org/2001/04/xmldsig-more#rsa-sha512',
    canonicalizationAlgorithm: c14n,
  });
  signer.addReference({
    xpath: '/*',
    transforms: ['http://www.w3.org/2000/09/xmldsig#enveloped-signature', c14n],
    digestAlgorithm: 'http://www.w3.org/2001/04/xmlenc#sha256',
  });
  signer.computeSignature('<note ID="n1">hello</note>');
  expect((await verify(signer.getSignedXml())).textContent).toBe('hello');
});

test('any one of several trusted certificates will do, even beside a broken one', async () => {
  const signed = await verify(await sign(), ['broken', other.certificate, key.certificate]);
  expect(signed.textContent).toBe('pay 1');
});

test('gives only what was signed', async () => {
  const source = (await sign()).replace('</ds:Signature>', '<ds:Object>pay 9</ds:Object>$&');
  expect((await verify(source)).textContent).toBe('pay 1');
});

test('the certificate in KeyInfo is not trusted', async () => {
  await expect(verify(await sign(), [other.certificate])).rejects.toThrow('none of the trusted certificates');
});

test.each([
  ['altered text', (s) => s.replace('>pay 1', '>pay 9'), 'changed after it was signed'],
  ['no signature', (s) => s.replace(signatureOf(s), ''), 'no signature'],
  ['two signatures', (s) => s.replace(signatureOf(s), '$&$&'), 'several signatures'],
  ['an HMAC', (s) => s.replace('rsa-sha256', 'hmac-sha256'), 'not supported'],
  ['a second reference', (s) => s.replace(/<ds:Reference.*<\/ds:Reference>/, '$&$&'), 'that element alone'],
  ['extra transforms', (s) => s.replace(/<ds:Transform .*?>/, '$&$&'), 'more than 2 transforms'],
  [
    'a signature moved to a wrapper',
    (s) => `<note ID="n2">${signatureOf(s)}${s.replace(signatureOf(s), '')}</note>`,
    'that element alone',
  ],
  [
    'a wrapper with the same ID',
    (s) => `<note ID="n1">${signatureOf(s)}${s.replace(signatureOf(s), '')}</note>`,
    'multiple elements',
  ],
])('refuses %s', async (_name, change, cause) => {
  await expect(verify(change(await sign()))).rejects.toThrow(cause);
});
