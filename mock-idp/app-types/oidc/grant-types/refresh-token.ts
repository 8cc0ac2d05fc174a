import type { TenantContext } from '../../../core/http/context.ts';
import { quoteAll, Refusal } from '../../../formats/refusal.ts';
import { checkSameApi } from '../apis.ts';
import type { Client } from '../clients.ts';
import { invalidGrant, requireParameter } from '../errors.ts';
import { checkGrant, checkOwnGrant, type Grant } from '../grants.ts';
import { checkUsable, readRefreshToken, spendRefreshToken } from '../refresh-tokens.ts';
import { splitScope } from '../scopes.ts';
import { issueTokens, type Tokens } from '../tokens.ts';

export function refresh(context: TenantContext, client: Client): Promise<Tokens> {
  const token = readRefreshToken(context, requireParameter(context.form, 'refresh_token'));
  if (!token)
    throw invalidGrant(
      'unknown-refresh-token',
      'The refresh token is unknown, or is from before a reset or restart.',
    );
  checkOwnGrant(token.grant, client);
  // A reuse revokes the grant, so it is checked first in order to be named as the cause.
  checkUsable(context, token);
  const user = checkGrant(context, token.grant, client);
  checkSameApi(context, client, token.grant);
  const scopes = checkNoWiderScope(context, token.grant);
  spendRefreshToken(context, token);
  context.runtime.seams.oidc.beforeRefresh(context, token.grant);
  return issueTokens(
    context,
    { grant: token.grant, client, user, isRefresh: true },
    { idToken: !client.oauth, scopes },
  );
}

// RFC 6749 §6.
function checkNoWiderScope({ form }: TenantContext, grant: Grant): string[] | undefined {
  const scopes = splitScope(form.get('scope'));
  const extra = scopes.filter((scope) => !grant.scopes.includes(scope));
  if (extra.length === 0) return scopes.length > 0 ? scopes : undefined;
  const cause = `The request asks for ${quoteAll(extra)}; the grant has ${quoteAll(grant.scopes)}.`;
  throw new Refusal({
    reason: 'scope-too-wide',
    code: 'invalid_scope',
    title: 'refresh token missing requested scope',
    cause,
  });
}
