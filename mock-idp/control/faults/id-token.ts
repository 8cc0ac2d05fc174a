import { exportSPKI, SignJWT, UnsecuredJWT } from 'jose';
import type { Claims } from '../../app-types/oidc/claims.ts';
import type { Issuance } from '../../app-types/oidc/id-tokens.ts';
import { nowInSeconds, signJwt } from '../../app-types/oidc/jwt.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { rotateKeys, signingKey } from '../../core/keys/tenant-keys.ts';
import { halfHashOf } from '../../formats/oidc-hashes.ts';
import { RS256 } from '../../formats/signing-key.ts';
import { spendFault } from './armed.ts';
import type { FaultName } from './catalogue.ts';
import { nearMiss, strangerKey } from './impostors.ts';

const HOUR = 3600;

interface Effect {
  /** Why the fault cannot change this token. */
  obstacle?(claims: Claims, issuance: Issuance): string | undefined;
  sign(context: TenantContext, claims: Claims): string | Promise<string>;
}

/** If a token does not have the claim, the fault stays armed for a later token. */
function changing(claim: string, change: (value: unknown) => unknown): Effect {
  return {
    obstacle: (claims, issuance) => (claims[claim] === undefined ? whyAbsent(claim, issuance) : undefined),
    sign: (context, claims) => signJwt(context, { ...claims, [claim]: change(claims[claim]) }),
  };
}

function whyAbsent(claim: string, { isRefresh }: Issuance): string {
  if (claim === 'nonce' && !isRefresh) return "The app's request had no nonce.";
  if (claim === 'at_hash') return 'The ID token came without an access token, so it had no at_hash.';
  return `The ID token ${isRefresh ? 'of the refresh ' : ''}had no ${claim}.`;
}

const without = (claim: string): Effect => changing(claim, () => undefined);

const effects = {
  'id-token-wrong-issuer': changing('iss', nearMiss),
  'id-token-wrong-audience': changing('aud', nearMiss),
  'id-token-wrong-nonce': changing('nonce', nearMiss),
  'id-token-wrong-at-hash': changing('at_hash', () => halfHashOf('another access token')),
  'id-token-missing-nonce': without('nonce'),
  'id-token-missing-exp': without('exp'),
  'id-token-missing-sub': without('sub'),
  'id-token-missing-iat': without('iat'),
  'id-token-missing-at-hash': without('at_hash'),
  'id-token-expired': { sign: signExpired },
  'id-token-alg-none': { sign: (_, claims) => new UnsecuredJWT(claims).encode() },
  'id-token-bad-signature': { sign: signUnderBorrowedKid },
  'id-token-unknown-kid': {
    sign: async (context, claims) => signJwt(context, claims, await strangerKey(context)),
  },
  'id-token-hs256-public-key': { sign: signWithPublicKeyAsSecret },
  'id-token-embedded-key': { sign: signWithEmbeddedKey },
  'key-rotation': { sign: signAfterRotation },
} satisfies Partial<Record<FaultName, Effect>>;

const refreshEffects = { ...effects, 'refresh-wrong-sub': changing('sub', nearMiss) };

/** The ID token as an armed fault makes it, or undefined if none applies. */
export function applyIdTokenFault(
  context: TenantContext,
  issuance: Issuance,
  claims: Claims,
): string | Promise<string> | undefined {
  const all: Record<keyof typeof refreshEffects, Effect> = refreshEffects;
  const offered: Partial<typeof all> = issuance.isRefresh ? all : effects;
  const fault = spendFault(context, issuance.client.id, offered, (name) =>
    all[name].obstacle?.(claims, issuance),
  );
  return fault && all[fault.name].sign(context, claims);
}

// All its times move together, so that the expiry is the only thing wrong with it.
function signExpired(context: TenantContext, claims: Claims): Promise<string> {
  const shift = Number(claims.exp) - nowInSeconds(context) + HOUR;
  const times = ['auth_time', 'iat', 'exp'].map((claim) => [claim, Number(claims[claim]) - shift]);
  return signJwt(context, { ...claims, ...Object.fromEntries(times) });
}

async function signUnderBorrowedKid(context: TenantContext, claims: Claims): Promise<string> {
  const { kid } = await signingKey(context);
  return signJwt(context, claims, { ...(await strangerKey(context)), kid });
}

// The secret is the key as OpenSSL and Node write it: SPKI in PEM, with a final line break.
async function signWithPublicKeyAsSecret(context: TenantContext, claims: Claims): Promise<string> {
  const { kid, publicJwk } = await signingKey(context);
  const pem = await exportSPKI(await crypto.subtle.importKey('jwk', publicJwk, RS256, true, ['verify']));
  return new SignJWT(claims)
    .setProtectedHeader({ alg: 'HS256', typ: 'JWT', kid })
    .sign(new TextEncoder().encode(`${pem.trimEnd()}\n`));
}

async function signWithEmbeddedKey(context: TenantContext, claims: Claims): Promise<string> {
  const { kid, privateKey, publicJwk } = await strangerKey(context);
  const jwk = { kty: 'RSA', n: publicJwk.n, e: publicJwk.e, kid };
  return new SignJWT(claims).setProtectedHeader({ alg: 'RS256', typ: 'JWT', kid, jwk }).sign(privateKey);
}

function signAfterRotation(context: TenantContext, claims: Claims): Promise<string> {
  rotateKeys(context);
  return signJwt(context, claims);
}
