// The self-signed certificate of `--https` and the proxy. It is not a CA, so trusting it affects only the names in it.
import '../../formats/reflect-polyfill.ts';
import { createHash, createPrivateKey, X509Certificate } from 'node:crypto';
import { readFile, rename, rm, writeFile } from 'node:fs/promises';
import { isIP } from 'node:net';
import { resolve } from 'node:path';
import * as x509 from '@peculiar/x509';
import type { Hosts } from '../../core/directory/hosts.ts';
import type { KeyRing, LoadedKey } from '../../core/keys/keys.ts';
import { randomHex } from '../../formats/random.ts';
import { RS256 } from '../../formats/signing-key.ts';
import { hostNameOf } from './addresses.ts';
import { createOnce, ignoring } from './create-once.ts';

const LOCAL_NAMES = ['localhost', '127.0.0.1', '::1'];
const DAY_MS = 24 * 3600 * 1000;

export interface HttpsCertificate {
  key: string;
  cert: string;
  file: string;
}

/** The names that a certificate needs for these hosts. The wildcard lets a new tenant keep the certificate. */
export function certificateNames({ domain, hosts }: Hosts): string[] {
  const names = hosts.map((host) => hostNameOf(new URL(`https://${host}`)).replace(/\.$/, ''));
  return domain ? [domain, `*.${domain}`, ...names] : names;
}

export function covers(pem: string, name: string): boolean {
  const certificate = new X509Certificate(pem);
  if (name.startsWith('*.')) return altNames(pem).includes(name);
  return (isIP(name) ? certificate.checkIP(name) : certificate.checkHost(name)) !== undefined;
}

/**
 * Gives a certificate for the names, which is then the one in `localhost.pem`. A certificate that makes way is kept
 * in `localhost-<hash of its names>.pem`, and comes back when its hosts do, because a user may have trusted it.
 */
export async function httpsCertificate(
  keys: KeyRing,
  stateFolder: string,
  hostNames: string[],
): Promise<HttpsCertificate> {
  const key = await keys.get('_https');
  const file = resolve(stateFolder, 'localhost.pem');
  const keptFile = (names: string[]): string => resolve(stateFolder, `localhost-${hashOf(names)}.pem`);
  const fits = (pem: string): boolean => hostNames.every((name) => covers(pem, name));

  const current = await readIfGood(file, key);
  let cert = (await readIfGood(keptFile(hostNames), key)) ?? (current && fits(current) ? current : undefined);
  if (!cert) {
    // Processes that start together all take the certificate that was written first.
    await createOnce(keptFile(hostNames), await selfSign(key, hostNames), 0o644);
    cert = await readFile(keptFile(hostNames), 'utf8');
  }
  if (cert !== current) {
    if (current) await createOnce(keptFile(altNames(current)), current, 0o644);
    const draft = `${file}.${randomHex(8)}.tmp`;
    await writeFile(draft, cert, { mode: 0o644 });
    await rename(draft, file);
  }
  const privateKey = createPrivateKey({ key: { ...key.privateJwk }, format: 'jwk' });
  return { key: privateKey.export({ type: 'pkcs8', format: 'pem' }).toString(), cert, file };
}

function extraNames(names: string[]): string[] {
  return [...new Set(names)].filter((name) => !LOCAL_NAMES.includes(name)).sort();
}

function hashOf(names: string[]): string {
  return createHash('sha256').update(extraNames(names).join()).digest('hex').slice(0, 8);
}

function altNames(pem: string): string[] {
  const extension = new x509.X509Certificate(pem).getExtension(x509.SubjectAlternativeNameExtension);
  return extension?.names.items.map(({ value }) => value) ?? [];
}

/** Deletes a certificate that has expired or that belongs to another key. */
async function readIfGood(file: string, key: LoadedKey): Promise<string | undefined> {
  const pem = await readFile(file, 'utf8').catch(ignoring('ENOENT'));
  if (pem === undefined || (pem && (await isStillGood(pem, file, key)))) return pem;
  await rm(file, { force: true });
  return undefined;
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
    // OpenSSL looks a trusted certificate up by its subject, so each set of names gets its own.
    name: [{ O: ['Launchpath mock'] }, { CN: [`localhost ${key.kid.slice(0, 8)} ${hashOf(names)}`] }],
    notBefore: new Date(Date.now() - DAY_MS),
    // Apple's systems refuse a server certificate that lasts over 825 days.
    notAfter: new Date(Date.now() + 820 * DAY_MS),
    signingAlgorithm: RS256,
    keys: { privateKey: key.privateKey, publicKey: await exportable(key) },
    extensions: [
      new x509.SubjectAlternativeNameExtension(
        [...LOCAL_NAMES, ...extraNames(names)].map((value): x509.JsonGeneralName => ({
          type: isIP(value) ? 'ip' : 'dns',
          value,
        })),
      ),
      new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.serverAuth]),
      new x509.BasicConstraintsExtension(false, undefined, true),
    ],
  });
  return `${certificate.toString('pem')}\n`;
}
