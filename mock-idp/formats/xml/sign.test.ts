import { expect, test } from 'vitest';
import { makeKey } from '../certificates.ts';
import { parseXml } from './parse.ts';
import { signXml } from './sign.ts';
import { xml } from './template.ts';
import { verifyXml } from './verify.ts';

test('a SAML 1.1 assertion is signed by its AssertionID, with the signature last', async () => {
  const key = await makeKey('wiki');
  const { markup } = await signXml(xml`<Assertion AssertionID="_1"><Name>Zoe</Name></Assertion>`, {
    key,
    hash: 'SHA-256',
  });
  const verify = (source) => verifyXml(parseXml(source), source, [key.certificate]);
  expect(markup).toMatch(/^<Assertion AssertionID="_1"><Name>.*URI="#_1".*<\/ds:Signature><\/Assertion>$/);
  expect((await verify(markup)).textContent).toBe('Zoe');
  await expect(verify(markup.replace('Zoe', 'Eve'))).rejects.toThrow('changed after');
});
