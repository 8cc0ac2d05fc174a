import { expect, test } from 'vitest';
import { makeKey } from '../certificates.ts';
import { parseXml } from './parse.ts';
import { signXml } from './sign.ts';
import { xml } from './template.ts';
import { verifyXml } from './verify.ts';

const key = await makeKey('wiki');

test('a SAML 1.1 assertion is signed by its AssertionID, with the signature last', async () => {
  const { markup } = await signXml(xml`<Assertion AssertionID="_1"><Name>Zoe</Name></Assertion>`, {
    key,
    hash: 'SHA-256',
  });
  const verify = (source) => verifyXml(parseXml(source), source, [key.certificate]);
  expect(markup).toMatch(/^<Assertion AssertionID="_1"><Name>.*URI="#_1".*<\/ds:Signature><\/Assertion>$/);
  expect((await verify(markup)).textContent).toBe('Zoe');
  await expect(verify(markup.replace('Zoe', 'Eve'))).rejects.toThrow('changed after');
});

test.each([
  ['no ID', xml`<a><b ID="1"></b></a>`, undefined, 'needs an ID'],
  ['no place for the signature', xml`<a ID="1"></a>`, 'b', '</b>'],
  ['an undeclared prefix', xml`<a ID="1"><x:b/></a>`, undefined, 'does not declare the prefix x'],
])('an element with %s is not signed', async (_, element, after, cause) => {
  await expect(signXml(element, { key, hash: 'SHA-256' }, after)).rejects.toThrow(cause);
});
