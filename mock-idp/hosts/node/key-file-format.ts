import { createPrivateKey, createPublicKey, sign, verify, X509Certificate } from 'node:crypto';
import * as z from 'zod';
import { parseJson } from '../../core/http/fetch-json.ts';
import { messageOf, Refusal } from '../../formats/refusal.ts';
import type { SigningKey } from '../../formats/signing-key.ts';

const VERSION = 1;

const text = z.string().min(1);
const publicJwk = z.object({ kty: z.literal('RSA'), n: text, e: text });
const keyFile = z.object({
  version: z.literal(VERSION),
  kid: text,
  publicJwk,
  privateJwk: publicJwk.extend({ d: text, p: text, q: text, dp: text, dq: text, qi: text }),
  certificate: text,
});

export function formatKeyFile(key: SigningKey): string {
  return JSON.stringify({ version: VERSION, ...key }, null, 2);
}

/** Throws a `Refusal` that names the file, unless it holds a key that works. */
export function parseKeyFile(content: string, file: string): SigningKey {
  const record = parseJson(content);
  if (record === undefined) throw damaged(file, 'It is not JSON.');
  const { data, error } = keyFile.safeParse(record);
  if (error) {
    checkNotNewer(record, file);
    throw damaged(file, `Its ${error.issues[0]?.path.join('.') || 'content'} is missing or wrong.`);
  }
  const mismatch = findMismatch(data);
  if (mismatch) throw damaged(file, mismatch);
  return data;
}

function checkNotNewer(record: unknown, file: string): void {
  const version = z.object({ version: z.number() }).safeParse(record).data?.version ?? 0;
  if (version <= VERSION) return;
  throw unusable(
    'key-file-too-new',
    `The key file ${file} is from a newer Launchpath`,
    `It has version ${version}, and this one reads version ${VERSION}.`,
    'Upgrade Launchpath, or choose another folder with --state.',
  );
}

// A damaged key may still import, so only a test signature shows that its private and public parts match.
function findMismatch(key: z.output<typeof keyFile>): string | undefined {
  try {
    const publicKey = createPublicKey({ key: key.publicJwk, format: 'jwk' });
    const privateKey = createPrivateKey({ key: key.privateJwk, format: 'jwk' });
    const probe = Buffer.from(key.kid);
    if (!verify('sha256', probe, publicKey, sign('sha256', probe, privateKey)))
      return 'Its private key does not match its public key.';
    if (!new X509Certificate(key.certificate).publicKey.equals(publicKey))
      return 'Its certificate is for another key.';
    return undefined;
  } catch (error) {
    return `Its key or certificate cannot be imported (${messageOf(error)}).`;
  }
}

function damaged(file: string, cause: string): Refusal {
  return unusable(
    'key-file-damaged',
    `The key file ${file} is damaged`,
    cause,
    'Restore it, or delete it to get a new key.',
  );
}

function unusable(reason: string, title: string, cause: string, fix: string): Refusal {
  return new Refusal({ reason, status: 424, code: 'server_error', title, cause, fix });
}
