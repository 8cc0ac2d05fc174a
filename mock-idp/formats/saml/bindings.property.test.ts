import { deflateRawSync, inflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Refusal } from '../refusal.ts';
import { parseXml } from '../xml/parse.ts';
import { postFields, readPost, readRedirect, redirectUrl } from './bindings.ts';

const SEEDED = { seed: 1 };
const text = fc.string({ unit: 'binary', minLength: 1, size: 'medium' });
const field = fc.constantFrom('SAMLRequest', 'SAMLResponse');
const message = fc.record({
  xml: text.map((inner) => `<a>${inner}</a>`),
  relayState: fc.option(text, { nil: undefined }),
});

test('the Redirect binding carries any message, in a form that zlib reads', () => {
  const property = fc.property(field, message, (name, sent) => {
    const query = new URL(redirectUrl('http://localhost/sso?a=1', name, sent)).searchParams;
    expect(readRedirect(query, name)).toEqual(sent);
    expect(String(inflateRawSync(Buffer.from(query.get(name), 'base64')))).toBe(sent.xml);
  });
  fc.assert(property, SEEDED);
});

test('the POST binding carries any message', () => {
  const property = fc.property(field, message, (name, sent) => {
    const body = String(new URLSearchParams(postFields(name, sent)));
    expect(readPost(new URLSearchParams(body), name)).toEqual(sent);
  });
  fc.assert(property, SEEDED);
});

test('whatever arrives is read as XML or refused with a 4xx', () => {
  const parts = [
    '<a>',
    '</a>',
    '<b:c/>',
    '<a b="',
    '"',
    '>',
    '&',
    '&#0;',
    '<!--',
    '<![CDATA[',
    ']]>',
    '<?',
    '?>',
  ];
  const markup = fc.string({ unit: fc.constantFrom(...parts) });
  const bytes = fc.oneof(
    fc.uint8Array(),
    markup,
    markup.map((each) => deflateRawSync(each)),
  );
  const encoded = fc.oneof(
    text,
    bytes.map((each) => Buffer.from(each).toString('base64')),
  );
  const property = fc.property(
    fc.constantFrom(readPost, readRedirect),
    field,
    encoded,
    (read, name, value) => {
      try {
        return parseXml(read(new URLSearchParams({ [name]: value }), name).xml).nodeType === 1;
      } catch (error) {
        return error instanceof Refusal && error.status < 500;
      }
    },
  );
  fc.assert(property, { ...SEEDED, numRuns: 500 });
});
