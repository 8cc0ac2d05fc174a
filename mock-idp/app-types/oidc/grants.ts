import type { User } from '../../config/schema.ts';
import { type Held, type Standing, standingOf } from '../../core/directory/standing.ts';
import type { TenantView } from '../../core/directory/tenant-view.ts';
import type { Client } from './clients.ts';
import { invalidGrant } from './errors.ts';

export const GRANT_ID_LENGTH = 16;

/** The access that one sign-in gave to one app. Revoking the grant revokes all of its tokens. */
export interface Grant extends Held {
  id: string;
  /** The issuer that the browser used. A server may reach the token endpoint by another host name. */
  issuer: string;
  appId: number;
  scopes: string[];
  /** In seconds. */
  authTime: number;
  sessionId?: string;
  tokenFamily?: string;
  /** How long each refresh token lasts. Without this, the grant has no refresh token. */
  refreshSeconds?: number;
  acr?: string;
  /** What the `claims` parameter named. */
  claims?: { userinfo?: string[]; id_token?: string[] };
  /** One of the tenant's APIs, or else the access token's audience in place of the client. */
  resource?: string;
}

/** The ids whose revocation ends the grant. */
export function revocationIdsOf({ id, tokenFamily }: Pick<Grant, 'id' | 'tokenFamily'>): string[] {
  return tokenFamily ? [id, tokenFamily] : [id];
}

export function standingOfGrant(view: TenantView, grant: Grant): Standing<User> {
  return standingOf(view, { revokedWith: revocationIdsOf(grant), ...grant });
}

export function checkOwnGrant(grant: Grant, client: Client): void {
  if (grant.appId === client.id) return;
  throw invalidGrant('grant-of-other-app', `It was issued to app ${grant.appId}, not to app ${client.id}.`);
}

/** The grant's user, if this client may still use the grant. */
export function checkGrant(view: TenantView, grant: Grant, client: Client): User {
  checkOwnGrant(grant, client);
  const { user, lapse } = standingOfGrant(view, grant);
  if (lapse) throw invalidGrant(lapse.reason, lapse.cause);
  return user;
}
