// The self-signed certificate of `--https`. It is not a CA, so trusting it affects only the names in it.
import '../../formats/reflect-polyfill.ts';
import { createHash, createPrivateKey } from 'node:crypto';
import { readFile, rm } from 'node:fs/promises';
import { isIP } from 'node:net';
import { resolve } from 'node:path';
import * as x509 from '@peculiar/x509';
import type { KeyRing, LoadedKey } from '../../core/keys/keys.ts';
import { RS256 } from '../../formats/signing-key.ts';
import { createOnce, ignoring } from './create-once.ts';

const LOCAL_NAMES = ['localhost', '127.0.0.1', '::1'];
const DAY_MS = 24 * 3600 * 1000;

export interface HttpsCertificate {
  key: string;
  cert: string;
  file: string;
}

export async function httpsCertificate(
  keys: KeyRing,
  stateFolder: string,
  hostNames: string[],
): Promise<HttpsCertificate> {
  const key = await keys.get('_https');
  const extra = [...new Set(hostNames)].filter((name) => !LOCAL_NAMES.includes(name)).sort();
  const suffix =
    extra.length > 0 ? `-${createHash('sha256').update(extra.join()).digest('hex').slice(0, 8)}` : '';
  const file = resolve(stateFolder, `localhost${suffix}.pem`);

  const stored = await readFile(file, 'utf8').catch(ignoring('ENOENT'));
  if (stored && !(await isStillGood(stored, file, key))) await rm(file, { force: true });
  await createOnce(file, await selfSign(key, [...LOCAL_NAMES, ...extra]), 0o644);
  const privateKey = createPrivateKey({ key: { ...key.privateJwk }, format: 'jwk' });
  return {
    key: privateKey.export({ type: 'pkcs8', format: 'pem' }).toString(),
    cert: await readFile(file, 'utf8'),
    file,
  };
}

async function isStillGood(pem: string, file: string, key: LoadedKey): Promise<boolean> {
  try {
    return await new x509.X509Certificate(pem).verify({ publicKey: await exportable(key) });
  } catch (cause) {
    throw new Error(`${file} is not a certificate. Restore it, or delete it to get a new one.`, { cause });
  }
}

function exportable(key: LoadedKey): Promise<CryptoKey> {
  return crypto.subtle.importKey('jwk', key.publicJwk, RS256, true, ['verify']);
}

async function selfSign(key: LoadedKey, names: string[]): Promise<string> {
  const certificate = await x509.X509CertificateGenerator.createSelfSigned({
    name: [{ O: ['Launchpath mock'] }, { CN: [`localhost ${key.kid.slice(0, 8)}`] }],
    notBefore: new Date(Date.now() - DAY_MS),
    // Apple's systems refuse a server certificate that lasts over 825 days.
    notAfter: new Date(Date.now() + 820 * DAY_MS),
    signingAlgorithm: RS256,
    keys: { privateKey: key.privateKey, publicKey: await exportable(key) },
    extensions: [
      new x509.SubjectAlternativeNameExtension(
        names.map((value): x509.JsonGeneralName => ({ type: isIP(value) ? 'ip' : 'dns', value })),
      ),
      new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.serverAuth]),
      new x509.BasicConstraintsExtension(false, undefined, true),
    ],
  });
  return `${certificate.toString('pem')}\n`;
}
