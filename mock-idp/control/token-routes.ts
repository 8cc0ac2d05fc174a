// Tokens without a sign-in.
import * as z from 'zod';
import { currentPair } from '../api/tokens.ts';
import { requireClient } from '../app-types/oidc/clients.ts';
import { issuerAt, OIDC } from '../app-types/oidc/dialects.ts';
import { type Grant, GRANT_ID_LENGTH } from '../app-types/oidc/grants.ts';
import { nowInSeconds } from '../app-types/oidc/jwt.ts';
import { checkOAuthScopes } from '../app-types/oidc/scopes.ts';
import { issueTokens } from '../app-types/oidc/tokens.ts';
import { checkGranted } from '../core/directory/apps.ts';
import { directory } from '../core/directory/directory.ts';
import { heldBy } from '../core/directory/standing.ts';
import type { Context, Route, TenantContext } from '../core/http/context.ts';
import { readInput } from '../core/http/input.ts';
import { json } from '../core/http/replies.ts';
import { randomText } from '../formats/random.ts';
import { quote, quoteAll, Refusal } from '../formats/refusal.ts';
import { checkStatus } from '../sign-in/rules.ts';
import { asTenant, forUser, inTenant, requireUser } from './input.ts';

const apiTokenInput = inTenant.extend({ client_id: z.string().optional() });
const tokenInput = forUser.extend({
  client_id: z.string().optional(),
  scope: z.string().default('openid profile email'),
  resource: z.string().optional(),
});

async function createTokens(control: Context): Promise<Response> {
  const input = readInput(control, tokenInput);
  const context: TenantContext = { ...asTenant(control, input.tenant), path: `${OIDC.path}/token` };
  const user = requireUser(context, input.user);
  const client = requireClient(
    context,
    input.client_id ?? directory.apps.list(context).find((app) => app.oidc)?.oidc?.client_id ?? '',
  );
  checkStatus(context, user);
  checkGranted(client, user);
  const grant: Grant = {
    id: randomText(GRANT_ID_LENGTH),
    issuer: issuerAt(context),
    appId: client.id,
    ...heldBy(context, user.id),
    scopes: checkOAuthScopes(context, { client, resource: input.resource, scope: input.scope }),
    authTime: nowInSeconds(context),
    refreshSeconds: client.settings.refresh_token_ttl,
    resource: input.resource,
  };
  return json(control, await issueTokens(context, { grant, client, user }, { idToken: true }), 201);
}

function createApiToken(control: Context): Response {
  const input = readInput(control, apiTokenInput);
  const context = asTenant(control, input.tenant);
  const known = context.tenant.api_credentials.map(({ client_id }) => client_id);
  const id = input.client_id ?? known[0];
  if (id && known.includes(id))
    return json(control, { access_token: currentPair(context, id).accessToken }, 201);
  throw new Refusal({
    reason: 'unknown-api-credential',
    status: 404,
    title: 'Unknown API credential',
    cause: `The client_id is ${quote(id)}; the api_credentials of ${context.tenant.name} are: ${quoteAll(known)}.`,
  });
}

export const tokenRoutes: Route<Context>[] = [
  { methods: ['POST'], path: '/tokens', resolve: createTokens },
  { methods: ['POST'], path: '/api-tokens', resolve: createApiToken },
];
