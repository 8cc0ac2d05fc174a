import { X509Certificate } from 'node:crypto';
import { afterEach, expect, test, vi } from 'vitest';
import { makeKey } from './certificates.ts';

afterEach(() => void vi.useRealTimers());

test.each([
  ['a set time', () => vi.setSystemTime('2030-01-01')],
  ['fake timers', () => vi.useFakeTimers()],
])("a key can be made under a user's test with %s", async (_, fake) => {
  fake();
  const { certificate } = await makeKey('hub');
  expect(new X509Certificate(certificate).validTo).toBe('Dec 31 00:00:00 2049 GMT');
});

// The lengths of the names reach each form of a DER length.
test.each(['hub', 'sp_café', 'a'.repeat(130), 'a'.repeat(300)])(
  'OpenSSL reads the certificate of a new key, and finds it signed by that key (%#)',
  async (name) => {
    const { certificate, publicJwk } = await makeKey(name);
    const read = new X509Certificate(certificate);
    expect(read.subject).toBe(`O=Launchpath mock\nCN=${name}`);
    expect(read.issuer).toBe(read.subject);
    expect(read.validFrom).toBe('Jan  1 00:00:00 2020 GMT');
    expect(read.publicKey.export({ format: 'jwk' })).toEqual(publicJwk);
    expect(read.publicKey.asymmetricKeyDetails?.modulusLength).toBe(2048);
    expect(read.verify(read.publicKey)).toBe(true);
  },
);
