import type { User } from '../../config/schema.ts';
import type { Context, TenantContext } from '../../core/http/context.ts';
import { json } from '../../core/http/replies.ts';
import { Refusal } from '../../formats/refusal.ts';
import { type AccessClaims, judgeAccessToken, openAccessToken } from './access-tokens.ts';
import { userClaims } from './claims.ts';
import { type Client, findClient } from './clients.ts';
import { issuerAt } from './dialects.ts';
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
  const claims = await openAccessToken(context, bearerToken(context));
  if (!claims) throw invalidToken(context, `It is not an access token that ${context.tenant.name} issued.`);
  const { user, cause } = judgeAccessToken(context, claims);
  if (!user) throw invalidToken(context, cause ?? 'It belongs to no active user.');
  const client = findClient(context, claims.launchpath.client);
  if (!client) throw invalidToken(context, 'It was issued to an app of another kind.');
  return { user, client, claims };
}

/** RFC 6750 §2.1 and §2.2. */
export function presentedToken({ request, form }: Context): string | null | undefined {
  const header = request.headers.get('authorization');
  return header === null ? form.get('access_token') : /^Bearer +(\S+)$/i.exec(header)?.[1];
}

function bearerToken(context: TenantContext): string {
  const token = presentedToken(context);
  if (token) return token;
  const { request, headers } = context;
  const header = request.headers.get('authorization');
  const title = header === null ? 'no bearer token provided' : 'invalid authorization header value format';
  // RFC 6750 §3.1: a request that did not try a bearer token gets a challenge with no error code.
  const tried = /^Bearer\b/i.test(header ?? '');
  headers.push([
    'www-authenticate',
    tried ? bearerChallenge('invalid_request', title) : `Bearer realm="${issuerAt(context)}"`,
  ]);
  throw new Refusal({
    reason: 'missing-bearer-token',
    code: 'invalid_request',
    title,
    cause: 'Expected the header "Authorization: Bearer <access token>".',
  });
}

function invalidToken({ headers }: TenantContext, cause: string): Refusal {
  const title = 'invalid token provided';
  headers.push(['www-authenticate', bearerChallenge('invalid_token', title)]);
  return new Refusal({ reason: 'invalid-access-token', status: 401, code: 'invalid_token', title, cause });
}

function bearerChallenge(code: string, title: string): string {
  return `Bearer error="${code}", error_description="${title}"`;
}
