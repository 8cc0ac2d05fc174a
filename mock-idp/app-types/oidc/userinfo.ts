import type { User } from '../../config/schema.ts';
import { directory } from '../../core/directory/directory.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { json } from '../../core/http/replies.ts';
import { Refusal } from '../../formats/refusal.ts';
import { type AccessClaims, readAccessToken } from './access-tokens.ts';
import { userClaims } from './claims.ts';
import { type Client, findClient } from './clients.ts';
import { splitScope } from './scopes.ts';

export async function userinfo(context: TenantContext): Promise<Response> {
  const { user, client, claims } = await authenticateBearer(context);
  const profile = userClaims(
    context,
    { user, client },
    splitScope(claims.scope ?? ''),
    claims.launchpath.claims,
  );
  return json(context, context.runtime.seams.oidc.changeUserinfo(context, client, profile));
}

export async function authenticateBearer(
  context: TenantContext,
): Promise<{ user: User; client: Client; claims: AccessClaims }> {
  const claims = await readAccessToken(context, bearerToken(context));
  if (typeof claims === 'string') throw invalidToken(context, claims);
  const user = directory.users.get(context, Number(claims.sub));
  const client = findClient(context, claims.launchpath.client);
  if (user?.status !== 'active') throw invalidToken(context, 'It belongs to no active user.');
  if (!client) throw invalidToken(context, 'It was issued to an app of another kind.');
  return { user, client, claims };
}

/** RFC 6750 §2.1 and §2.2. */
function bearerToken({ request, form }: TenantContext): string {
  const header = request.headers.get('authorization');
  const token = header === null ? form.get('access_token') : /^Bearer +(\S+)$/i.exec(header)?.[1];
  if (token) return token;
  const title = header === null ? 'no bearer token provided' : 'invalid authorization header value format';
  throw new Refusal({
    reason: 'missing-bearer-token',
    code: 'invalid_request',
    title,
    cause: 'Expected the header "Authorization: Bearer <access token>".',
  });
}

function invalidToken({ headers }: TenantContext, cause: string): Refusal {
  const title = 'invalid token provided';
  headers.push(['www-authenticate', `Bearer error="invalid_token", error_description="${title}"`]);
  return new Refusal({ reason: 'invalid-access-token', status: 401, code: 'invalid_token', title, cause });
}
