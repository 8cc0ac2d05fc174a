import { expect, test, vi } from 'vitest';
import { makeKey } from '../certificates.ts';
import { BAD_RESPONSES, responseIssuer } from '../../testing/saml/bad-responses.ts';
import { readResponse } from './read-response.ts';
import { validateResponse } from './validate-response.ts';

const key = await makeKey('idp');
const now = Date.parse('2030-01-01T12:00:00Z');
const acsUrl = 'http://localhost/acs';
const idp = responseIssuer(key, {
  issuer: 'urn:idp',
  audience: 'urn:sp',
  acsUrl,
  nameId: 'a@b.example',
  now,
});

const validate = async (source, changes = {}) =>
  validateResponse(readResponse(source), {
    entityId: 'urn:sp',
    acsUrl,
    idp: { entityId: 'urn:idp', certificates: [key.certificate] },
    now,
    awaits: (id) => id === '_open',
    replayCache: new Set(),
    ...changes,
  });

test.each(['response', 'assertion', 'both'])('accepts an answer with a signature on %s', async (sign) => {
  const attributes = { groups: ['a', '<b>\r\u2028'], blank: [''] };
  expect(await validate(await idp.issue({ inResponseTo: '_open', attributes }, { sign }))).toMatchObject({
    nameId: 'a@b.example',
    inResponseTo: '_open',
    attributes: new Map(Object.entries(attributes)),
  });
});

test('tells when the user authenticated, which may be long before the response', async () => {
  const authenticatedAt = now - 7_200_000;
  expect(await validate(await idp.issue({ authenticatedAt }))).toMatchObject({ authenticatedAt });
});

test.each(BAD_RESPONSES)('refuses %s', async (_name, make, words) => {
  await expect(validate(await make(idp))).rejects.toThrow(words);
});

test.each([
  ['saml-wrong-audience', { entityId: 'urn:other' }],
  ['saml-wrong-destination', { acsUrl: `${acsUrl}/other` }],
  ['saml-expired', { now: now + 600_000 }],
  ['saml-not-yet-valid', { now: now - 600_000 }],
  ['saml-replay', { replayCache: { has: () => true } }],
])('gives a failed check the reason %s', async (reason, changes) => {
  await expect(validate(await idp.issue(), changes)).rejects.toMatchObject({ reason });
});

test("refuses another issuer's envelope", async () => {
  await expect(validate(await idp.edited('urn:idp', 'urn:other', 'assertion'))).rejects.toThrow(
    'wrong issuer',
  );
});

test('a comment does not cut the NameID short', async () => {
  expect((await validate(await idp.edited('a@b', '$&<!---->'))).nameId).toBe('a@b.example');
});

test('allows the clocks to differ by 30 seconds', async () => {
  const source = await idp.issue();
  await expect(validate(source, { now: now + 209_999 })).resolves.toBeDefined();
  await expect(validate(source, { now: now + 210_000 })).rejects.toThrow('has expired');
  await expect(validate(source, { now: now - 210_000 })).resolves.toBeDefined();
  await expect(validate(source, { now: now - 210_001 })).rejects.toThrow('not valid yet');
});

test('accepts one of two copies that arrive together', async () => {
  const [source, replayCache] = [await idp.issue(), new Set()];
  const results = await Promise.allSettled([1, 2].map(() => validate(source, { replayCache })));
  expect(results.flatMap((result) => result.reason?.title ?? [])).toEqual([
    'The SAML response was already used',
  ]);
});

test('an assertion is remembered for as long as it could be accepted', async () => {
  const add = vi.fn();
  await validate(await idp.issue(), { replayCache: { has: () => false, add } });
  expect(add).toHaveBeenCalledExactlyOnceWith(expect.any(String), now + 210_000);
});
