import { parametersOf, type TenantContext } from '../http/context.ts';
import { redirect } from '../http/replies.ts';
import { absoluteUrl, withQuery } from '../http/urls.ts';
import { endSession } from '../login/browser-session.ts';
import { quote, quoteAll } from '../refusal.ts';
import { type Client, requireClient } from './clients.ts';
import { oauthError } from './errors.ts';
import { readIdTokenHint } from './id-token-hint.ts';

export async function logout(context: TenantContext): Promise<Response> {
  const parameters = parametersOf(context);
  const hint = await readIdTokenHint(context, parameters);
  const target = checkTarget(context, parameters, hint && requireClient(context.tenant, hint.aud));
  endSession(context);
  return redirect(context, target);
}

function checkTarget(
  context: TenantContext,
  parameters: URLSearchParams,
  client: Client | undefined,
): string {
  const uri = parameters.get('post_logout_redirect_uri');
  if (!uri) return `${context.base}/login`;
  if (!client) {
    throw oauthError(
      'invalid_request',
      'post_logout_redirect_uri can only be used in combination with id_token_hint',
      'The request has a post_logout_redirect_uri and no id_token_hint.',
      'Send the ID token of the sign-in as id_token_hint.',
    );
  }
  const registered = client.oidc.post_logout_redirect_uris.map((each) => absoluteUrl(context, each));
  if (registered.includes(uri)) return withQuery(uri, { state: parameters.get('state') });
  throw oauthError(
    'invalid_request',
    'post_logout_redirect_uri not registered',
    `Received ${quote(uri)}. Registered for ${client.name}: ${quoteAll(registered)}.`,
    'They must match exactly. Send a registered one, or add this one to post_logout_redirect_uris.',
  );
}
