// The samples are the files that version 0.1.0 wrote into its state folder. Their keys protect nothing.
import { createPrivateKey, X509Certificate } from 'node:crypto';
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createLocalJWKSet, jwtVerify } from 'jose';
import { expect, onTestFinished, test, vi } from 'vitest';
import { createKeyRing } from '../../core/keys/keys.ts';
import { createMock } from '../create-mock.ts';
import { scratchFolder } from '../testing/cli.ts';
import { httpsCertificate } from './https-certificate.ts';
import { keyFiles } from './key-files.ts';

const SAMPLES = {
  'keys/hub.json': 'key-file-1.txt',
  'keys/_https.json': 'https-key-file-1.txt',
  'localhost.pem': 'localhost.pem',
};
/** The certificate of a config whose one `base_url` is on `sso.corp.test`. */
const FOR_BASE_URL = 'localhost-d01522f3.pem';
const samplePath = (file: string) => join(import.meta.dirname, '../testing/released-state', SAMPLES[file]);
const sample = (file: string) => readFileSync(samplePath(file), 'utf8');

function releasedState() {
  const state = scratchFolder();
  for (const file of Object.keys(SAMPLES)) cpSync(samplePath(file), join(state, file));
  return state;
}

function expectUnchanged(state: string) {
  for (const file of Object.keys(SAMPLES)) expect(readFileSync(join(state, file), 'utf8')).toBe(sample(file));
}

test('key file 1 still signs tokens, and its certificate is still in the SAML metadata', async () => {
  const state = releasedState();
  const { kid, publicJwk, certificate } = JSON.parse(sample('keys/hub.json'));
  const mock = createMock(undefined, { state });
  const { id_token } = await mock.control.token('local.user');
  const { payload } = await jwtVerify(id_token, createLocalJWKSet({ keys: [{ ...publicJwk, kid }] }));
  expect(payload.iss).toBe(`${mock.tenants.hub}/oidc/2`);
  const metadata = await (await mock.fetch('/idp/hub/saml/metadata/1004')).text();
  expect(metadata).toContain(new X509Certificate(certificate).raw.toString('base64'));
  expectUnchanged(state);
});

test('the https certificate comes back when its hosts do', async () => {
  const state = releasedState();
  vi.useFakeTimers({
    toFake: ['Date'],
    now: Date.parse(new X509Certificate(sample('localhost.pem')).validTo) - 1000,
  });
  onTestFinished(() => void vi.useRealTimers());
  const keys = createKeyRing(keyFiles(state));
  expect((await httpsCertificate(keys, state, ['sso.corp.test'])).cert).not.toBe(sample('localhost.pem'));
  await httpsCertificate(keys, state, ['localhost']);
  expectUnchanged(state);
});

test('the https certificate for a base_url is still served, and its file stays', async () => {
  const state = releasedState();
  const released = readFileSync(join(dirname(samplePath('localhost.pem')), FOR_BASE_URL), 'utf8');
  writeFileSync(join(state, FOR_BASE_URL), released);
  vi.useFakeTimers({ toFake: ['Date'], now: Date.parse(new X509Certificate(released).validTo) - 1000 });
  onTestFinished(() => void vi.useRealTimers());
  const { cert, file } = await httpsCertificate(createKeyRing(keyFiles(state)), state, [
    'localhost',
    'sso.corp.test',
  ]);
  const files = [file, join(state, FOR_BASE_URL)].map((each) => readFileSync(each, 'utf8'));
  expect([cert, ...files]).toEqual([released, released, released]);
});

test('the https certificate is served with its key for as long as it is valid', async () => {
  const state = releasedState();
  const released = new X509Certificate(sample('localhost.pem'));
  vi.useFakeTimers({ toFake: ['Date'], now: Date.parse(released.validTo) - 1000 });
  onTestFinished(() => void vi.useRealTimers());
  const { key, cert, file } = await httpsCertificate(createKeyRing(keyFiles(state)), state, ['localhost']);
  expect([file, cert]).toEqual([join(state, 'localhost.pem'), sample('localhost.pem')]);
  expect(released.checkPrivateKey(createPrivateKey(key))).toBe(true);
  expectUnchanged(state);
});
