import type { User } from '../../config/schema.ts';
import { isGranted } from '../../core/directory/apps.ts';
import { directory } from '../../core/directory/directory.ts';
import type { TenantView } from '../../core/directory/tenant-view.ts';
import { isRevoked } from '../../core/sandbox/revocations.ts';
import { quote } from '../../formats/refusal.ts';
import type { Client } from './clients.ts';
import { invalidGrant } from './errors.ts';

export const GRANT_ID_LENGTH = 16;

/** The access that one sign-in gave to one app. Revoking the grant revokes all of its tokens. */
export interface Grant {
  id: string;
  /** The issuer that the browser used. A server may reach the token endpoint by another host name. */
  issuer: string;
  appId: number;
  userId: number;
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
  /** The access token's audience, in place of the client. */
  resource?: string;
}

/** The grant's user, if this client may still use the grant. */
export function checkGrant(view: TenantView, grant: Grant, client: Client): User {
  const user = directory.users.get(view, grant.userId);
  if (grant.appId !== client.id)
    throw invalidGrant('grant-of-other-app', `It was issued to app ${grant.appId}, not to app ${client.id}.`);
  if (isRevoked(view, grant.id, grant.tokenFamily))
    throw invalidGrant('grant-revoked', 'It was revoked, or its session has ended.');
  if (user?.status !== 'active')
    throw invalidGrant('user-not-active', `The status of its user is now ${quote(user?.status)}.`);
  if (!isGranted(client, user))
    throw invalidGrant('app-not-granted', `${user.username} is no longer granted ${client.name}.`);
  return user;
}
