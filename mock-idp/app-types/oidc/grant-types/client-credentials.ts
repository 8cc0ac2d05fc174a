import type { TenantContext } from '../../../core/http/context.ts';
import { randomText } from '../../../formats/random.ts';
import { issueAccessToken } from '../access-tokens.ts';
import { authenticationFailed } from '../client-authentication.ts';
import type { Client } from '../clients.ts';
import { issuerAt } from '../dialects.ts';
import { GRANT_ID_LENGTH } from '../grants.ts';
import { checkOAuthScopes } from '../scopes.ts';
import type { Tokens } from '../tokens.ts';

const SECONDS = 600;

export async function grantToClient(context: TenantContext, client: Client): Promise<Tokens> {
  // RFC 6749 §4.4.
  if (client.settings.token_endpoint_auth_method === 'none') {
    throw authenticationFailed(
      'public-client',
      `${client.name} is a public client, so it cannot act for itself.`,
      'Give it a client_secret.',
    );
  }
  const resource = context.form.get('resource') || undefined;
  const access = {
    id: randomText(GRANT_ID_LENGTH),
    issuer: issuerAt(context),
    scopes: checkOAuthScopes(context, { client, resource, scope: context.form.get('scope') }),
    resource,
  };
  return {
    access_token: await issueAccessToken(context, access, client, SECONDS),
    expires_in: SECONDS,
    token_type: 'Bearer',
  };
}
