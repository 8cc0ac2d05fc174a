import { CompactSign, compactVerify, decodeJwt, type JWTPayload } from 'jose';
import type { LoadedKey } from '../directory/keys.ts';
import { publishedKeys, signingKey } from '../directory/tenant-keys.ts';
import type { TenantContext } from '../http/context.ts';
import type { Claims } from './claims.ts';

export async function signJwt(context: TenantContext, claims: Claims, key?: LoadedKey): Promise<string> {
  const { kid, privateKey } = key ?? (await signingKey(context));
  return new CompactSign(new TextEncoder().encode(JSON.stringify(claims)))
    .setProtectedHeader({ alg: 'RS256', typ: 'JWT', kid })
    .sign(privateKey);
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
