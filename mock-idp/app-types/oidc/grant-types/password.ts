import type { User } from '../../../config/schema.ts';
import { checkGranted } from '../../../core/directory/apps.ts';
import { policyOf } from '../../../core/directory/policies.ts';
import { heldBy } from '../../../core/directory/standing.ts';
import type { TenantContext } from '../../../core/http/context.ts';
import { randomText } from '../../../formats/random.ts';
import { Refusal } from '../../../formats/refusal.ts';
import { checkPassword, LoginRefusal, recordSuccess } from '../../../sign-in/rules.ts';
import { failedSignIn, recordAppSignIn } from '../../../sign-in/sign-in-events.ts';
import type { Client } from '../clients.ts';
import { dialectOf, issuerAt } from '../dialects.ts';
import { requireParameter } from '../errors.ts';
import { type Grant, GRANT_ID_LENGTH } from '../grants.ts';
import { nowInSeconds } from '../jwt.ts';
import { checkOidcScopes } from '../scopes.ts';
import { issueTokens, type Tokens } from '../tokens.ts';

const OFFLINE_SECONDS = 30 * 24 * 3600;

/** In the password grant, OneLogin gives an unknown client this error instead of `invalid_client`. */
export function resourceNotFound(reason: string, cause: string): Refusal {
  return new Refusal({ reason, code: 'invalid_request', title: 'Resource not found', cause });
}

export function grantByPassword(context: TenantContext, client: Client): Promise<Tokens> {
  const resource = context.form.get('resource') || undefined;
  const scope = requireParameter(context.form, 'scope');
  const scopes = checkOidcScopes(context, { client, resource, scope }, { offline: true });
  const user = authenticateUser(context, client);
  const grant: Grant = {
    id: randomText(GRANT_ID_LENGTH),
    issuer: issuerAt(context),
    appId: client.id,
    ...heldBy(context, user.id),
    scopes,
    authTime: nowInSeconds(context),
    resource,
    refreshSeconds: refreshSeconds(context, client, scopes),
  };
  return issueTokens(context, { grant, client, user }, { idToken: false });
}

function authenticateUser(context: TenantContext, client: Client): User {
  const username = requireParameter(context.form, 'username');
  const password = requireParameter(context.form, 'password');
  const user = checkAccess(context, client, username, password);
  if (policyOf(context.tenant, user).mfa_required) {
    const cause = `The policy of ${user.username} requires a second factor, which this grant cannot ask for.`;
    const refusal = new Refusal({
      reason: 'mfa-required',
      code: 'invalid_request',
      title: 'MFA is required for this user',
      cause,
    });
    throw failedSignIn(context, user, refusal);
  }
  recordSuccess(context, user);
  recordAppSignIn(context, client, user);
  return user;
}

function checkAccess(context: TenantContext, client: Client, username: string, password: string): User {
  try {
    const user = checkPassword(context, username, password);
    checkGranted(client, user);
    return user;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const badCredentials =
      error instanceof LoginRefusal && ['unknown-user', 'wrong-password'].includes(error.reason);
    const title = badCredentials ? 'Authentication Failed' : 'Access is unauthorized';
    throw new Refusal({
      reason: error.reason,
      code: 'invalid_request',
      title,
      cause: error.cause,
      fix: error.fix,
    });
  }
}

function refreshSeconds(context: TenantContext, { settings }: Client, scopes: string[]): number | undefined {
  if (dialectOf(context).legacy) return settings.refresh_token_ttl;
  return scopes.includes('offline_access') ? (settings.refresh_token_ttl ?? OFFLINE_SECONDS) : undefined;
}
