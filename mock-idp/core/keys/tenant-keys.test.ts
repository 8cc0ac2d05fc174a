import { expect, test } from 'vitest';
import { EMAIL, testKey, wiki } from '../../app-types/saml/testing/wiki.ts';
import { readIdpMetadata } from '../../formats/saml/idp-metadata.ts';
import { HUB } from '../../testing/test-mock.ts';
import { createSandbox } from '../sandbox/sandbox.ts';
import { signingKey } from './tenant-keys.ts';

const [own, other] = await Promise.all([testKey('wiki'), testKey('spoke')]);
const SLOW = { timeout: 60_000 };

const control = async (mock, step, tenant = 'hub') =>
  (await mock.fetch(`/_mock/keys/${step}`, { method: 'POST', body: JSON.stringify({ tenant }) })).json();

test(
  'an SP that read the metadata after the next key was published survives the rotation',
  SLOW,
  async () => {
    const { mock, nodeSaml, metadata } = wiki();
    const stale = await nodeSaml();
    await control(mock, 'publish-next');
    const prepared = await nodeSaml();
    expect((await stale.signIn()).nameID).toBe(EMAIL);

    const { keys } = await control(mock, 'rotate');
    expect((await prepared.signIn()).nameID).toBe(EMAIL);
    await expect(stale.signIn()).rejects.toThrow('signature');
    const jwks = await (await mock.fetch(`${HUB}/oidc/2/certs`)).json();
    const kids = [(await testKey('hub.2')).kid, (await testKey('hub')).kid];
    expect([keys, jwks.keys].map((list) => list.map(({ kid }) => kid))).toEqual([kids, kids]);

    await control(mock, 'retire');
    expect(readIdpMetadata(await metadata()).certificates).toHaveLength(1);
  },
);

test('a rotation leaves other sandboxes alone, and needs a known tenant', SLOW, async () => {
  const { mock } = wiki();
  const { runtime } = mock;
  await control(mock, 'rotate');
  const realm = {
    runtime,
    tenant: runtime.world.tenants.get('hub'),
    sandbox: createSandbox('b'),
    party: 'idp/hub',
    now: 0,
  };
  expect((await signingKey(realm)).kid).toBe((await testKey('hub')).kid);
  expect((await control(mock, 'rotate', 'nobody')).error).toBe('Unknown tenant');
});

test.each([
  ['PKCS #8 and a certificate', { signing_key: own.pem(), certificate: own.certificate }],
  ['PKCS #1 alone', { signing_key: own.pem('pkcs1') }],
])('a tenant signs with its own key, given as %s', SLOW, async (_name, tenant) => {
  const { signIn } = await wiki({}, { tenant }).nodeSaml({ idpCert: own.certificate });
  expect((await signIn()).nameID).toBe(EMAIL);
});

test.each([
  ['not an unencrypted RSA private key', { signing_key: own.certificate }],
  ['that it was issued for', { signing_key: own.pem(), certificate: other.certificate }],
  ['that it was issued for', { certificate: own.certificate }],
])('refuses a tenant key with the words "%s"', (words, tenant) => {
  expect(() => wiki({}, { tenant })).toThrow(words);
});
