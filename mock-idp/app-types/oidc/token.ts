import { isForm } from '../../core/http/body.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { json } from '../../core/http/replies.ts';
import { quote, quoteAll, Refusal } from '../../formats/refusal.ts';
import { authenticateClient } from './client-authentication.ts';
import type { Client } from './clients.ts';
import { checkNoRepeats, requireParameter } from './errors.ts';
import { redeemCode } from './grant-types/authorization-code.ts';
import { grantToClient } from './grant-types/client-credentials.ts';
import { grantByPassword, resourceNotFound } from './grant-types/password.ts';
import { refresh } from './grant-types/refresh-token.ts';
import type { Tokens } from './tokens.ts';

type GrantType = (context: TenantContext, client: Client) => Promise<Tokens>;
export type GrantTypes = Map<string, GrantType>;

export const OAUTH_GRANT_TYPES: GrantTypes = new Map([
  ['authorization_code', redeemCode],
  ['refresh_token', refresh],
  ['client_credentials', grantToClient],
]);
export const OIDC_GRANT_TYPES: GrantTypes = new Map([...OAUTH_GRANT_TYPES, ['password', grantByPassword]]);

export async function token(context: TenantContext, grantTypes: GrantTypes): Promise<Response> {
  checkIsForm(context);
  checkNoRepeats(context.form);
  const serve = requireGrantType(context, grantTypes);
  const client = authenticateClient(context, serve === grantByPassword ? resourceNotFound : undefined);
  await context.runtime.seams.oidc.beforeTokens(context, client);
  return json(context, await serve(context, client));
}

function requireGrantType({ form }: TenantContext, grantTypes: GrantTypes): GrantType {
  const grantType = requireParameter(form, 'grant_type');
  const serve = grantTypes.get(grantType);
  if (serve) return serve;
  const cause = `The grant_type is ${quote(grantType)}; expected one of ${quoteAll(grantTypes.keys())}.`;
  throw new Refusal({
    reason: 'unsupported-grant-type',
    code: 'unsupported_grant_type',
    title: `unsupported grant_type requested (${grantType})`,
    cause,
  });
}

function checkIsForm({ request, body }: TenantContext): void {
  if (body === '' || isForm(request)) return;
  throw new Refusal({
    reason: 'body-not-form',
    code: 'invalid_request',
    title: 'only application/x-www-form-urlencoded content-type POST bodies are supported',
    cause: `The Content-Type is ${quote(request.headers.get('content-type'))}.`,
  });
}
