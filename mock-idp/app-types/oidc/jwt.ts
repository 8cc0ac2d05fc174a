import { compactVerify, decodeJwt, type JWTPayload } from 'jose';
import type { TenantContext } from '../../core/http/context.ts';
import type { LoadedKey } from '../../core/keys/keys.ts';
import { publishedKeys, signingKey } from '../../core/keys/tenant-keys.ts';
import { toBase64Url } from '#base64url';
import { RS256 } from '../../formats/signing-key.ts';
import type { Claims } from './claims.ts';

const UTF8 = new TextEncoder();

export async function signJwt(context: TenantContext, claims: Claims, key?: LoadedKey): Promise<string> {
  const { kid, privateKey } = key ?? (await signingKey(context));
  const content = `${toBase64Url(JSON.stringify({ alg: 'RS256', typ: 'JWT', kid }))}.${toBase64Url(JSON.stringify(claims))}`;
  const signature = await crypto.subtle.sign(RS256.name, privateKey, UTF8.encode(content));
  return `${content}.${toBase64Url(new Uint8Array(signature))}`;
}

/** The claims of a token that this tenant signed, expired or not; else undefined. */
export async function readOwnJwt(context: TenantContext, token: string): Promise<JWTPayload | undefined> {
  const keys = await publishedKeys(context);
  try {
    await Promise.any(
      keys.map(({ publicKey }) => compactVerify(token, publicKey, { algorithms: ['RS256'] })),
    );
    return decodeJwt(token);
  } catch {
    return undefined;
  }
}

export function nowInSeconds({ now }: TenantContext): number {
  return Math.floor(now / 1000);
}
