import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createKeyRing } from '../../core/keys/keys.ts';
import { scratchFolder } from '../testing/cli.ts';
import { certificateNames, httpsCertificate } from './https-certificate.ts';

const keys = createKeyRing();
const domain = 'onelogin.test';
const HOSTS = ['api.us.onelogin.test', 'acme.onelogin.test'];
const certificateFor = (state, hosts) => httpsCertificate(keys, state, certificateNames({ domain, hosts }));

test('one certificate, which is not a CA, covers the domain and every base_url', async () => {
  const { cert } = await certificateFor(scratchFolder(), [...HOSTS, 'sso.corp.test:8443']);
  const certificate = new X509Certificate(cert);
  expect(certificate.ca).toBe(false);
  const names = [...HOSTS, 'new.onelogin.test', 'sso.corp.test', 'localhost', 'corp.test'];
  expect(names.filter((name) => !certificate.checkHost(name))).toEqual(['corp.test']);
});

test('a new tenant keeps the certificate, and a new base_url keeps its file', async () => {
  const state = scratchFolder();
  const [first, rival] = await Promise.all([certificateFor(state, HOSTS), certificateFor(state, HOSTS)]);
  expect(rival).toEqual(first);
  expect(await certificateFor(state, [...HOSTS, 'new.onelogin.test'])).toEqual(first);
  const { cert, file } = await certificateFor(state, [...HOSTS, 'sso.corp.test']);
  expect(cert).not.toBe(first.cert);
  expect([file, first.file]).toEqual(Array(2).fill(join(state, 'localhost.pem')));
  expect(readFileSync(file, 'utf8')).toBe(cert);
  expect(await certificateFor(state, HOSTS)).toEqual(first);
});
