import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { postFields, readPost, readRedirect, redirectUrl } from './bindings.ts';

const MB = 1024 * 1024;
const message = { xml: '<a>é😀</a>', relayState: 'APPID=1 &+' };
const carrying = (bytes) => new URLSearchParams({ SAMLRequest: Buffer.from(bytes).toString('base64') });

test("the Redirect binding writes what zlib reads, and keeps the endpoint's query", () => {
  const query = new URL(redirectUrl('http://localhost/sso?a=1', 'SAMLRequest', message)).searchParams;
  expect(inflateRawSync(Buffer.from(query.get('SAMLRequest'), 'base64')).toString()).toBe(message.xml);
  expect(query.get('a')).toBe('1');
  expect(readRedirect(query, 'SAMLRequest')).toEqual(message);
});

test.each([0, 1, 600])('the Redirect binding reads what zlib writes, with %i trailing bytes', (extra) => {
  const xml = Array.from({ length: 2000 }, () => crypto.randomUUID()).join();
  const bytes = Buffer.concat([deflateRawSync(xml), Buffer.alloc(extra)]);
  expect(readRedirect(carrying(bytes), 'SAMLRequest').xml).toBe(xml);
});

test('the POST binding reads base64 that is broken into lines', () => {
  const fields = postFields('SAMLResponse', message);
  const form = new URLSearchParams({
    ...fields,
    SAMLResponse: fields.SAMLResponse.replace(/.{8}/g, '$&\r\n'),
  });
  expect(readPost(form, 'SAMLResponse')).toEqual(message);
});

test('a message may be 1 MB and no more', () => {
  const spaces = (size) => Buffer.alloc(size, ' ');
  expect(readRedirect(carrying(deflateRawSync(spaces(MB))), 'SAMLRequest').xml).toHaveLength(MB);
  expect(() => readRedirect(carrying(deflateRawSync(spaces(MB + 1))), 'SAMLRequest')).toThrow('too large');
  expect(() => readPost(carrying(spaces(MB + 1)), 'SAMLRequest')).toThrow('too large');
});

test('inflating stops at the limit, before it meets the broken end', () => {
  const truncated = deflateRawSync(Buffer.alloc(20 * MB)).subarray(0, -10);
  expect(() => readRedirect(carrying(truncated), 'SAMLRequest')).toThrow('too large');
});

test.each([
  ['', 'no SAMLRequest'],
  ['SAMLRequest=AA&SAMLRequest=AA', 'several'],
  ['SAMLRequest=%25%25', 'not base64'],
  [carrying('not deflated').toString(), 'not raw DEFLATE'],
  [carrying(deflateRawSync('<a>some text</a>').subarray(0, 6)).toString(), 'not raw DEFLATE'],
  [carrying(deflateRawSync(Buffer.from([0xff]))).toString(), 'not UTF-8'],
])('refuses the query %j', (query, cause) => {
  expect(() => readRedirect(new URLSearchParams(query), 'SAMLRequest')).toThrow(cause);
});
