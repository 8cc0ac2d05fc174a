import { revokeSessionTokens, sessions } from '../../core/directory/sessions.ts';
import { parametersOf, type TenantContext } from '../../core/http/context.ts';
import { redirect } from '../../core/http/replies.ts';
import { withQuery } from '../../core/http/urls.ts';
import { quote, Refusal } from '../../formats/refusal.ts';
import { endSession, signOutOf, whoIsSignedIn } from '../../sign-in/browser-session.ts';
import { checkRegistered, requireClient } from './clients.ts';
import { type IdTokenHint, readIdTokenHint } from './id-token-hint.ts';

/** Revokes the tokens of every app in the session and, unless `logout=false`, ends the session too. */
export async function logout(context: TenantContext): Promise<Response> {
  const parameters = parametersOf(context);
  const hint = await readIdTokenHint(context, parameters);
  checkClientId(parameters, hint);
  const target = checkTarget(context, parameters, hint);
  const keepSession = parameters.get('logout') === 'false';
  // The hint finds the session for a caller that has no cookie.
  for (const session of [sessions.get(context, hint?.sid), whoIsSignedIn(context)?.session]) {
    if (session) (keepSession ? revokeSessionTokens : signOutOf)(context, session);
  }
  if (!keepSession) endSession(context);
  return redirect(context, target);
}

// RP-Initiated Logout §2.
function checkClientId(parameters: URLSearchParams, hint: IdTokenHint | undefined): void {
  const clientId = parameters.get('client_id');
  if (!clientId || !hint || clientId === hint.aud) return;
  throw new Refusal({
    reason: 'logout-client-mismatch',
    code: 'invalid_request',
    title: 'client_id does not match the provided id_token_hint',
    cause: `The client_id is ${quote(clientId)}, and the id_token_hint was issued to ${quote(hint.aud)}.`,
    fix: "Send the client's own ID token, or leave client_id out.",
  });
}

function checkTarget(
  context: TenantContext,
  parameters: URLSearchParams,
  hint: IdTokenHint | undefined,
): string {
  const uri = parameters.get('post_logout_redirect_uri');
  if (!uri) return `${context.base}/login`;
  if (!hint) {
    throw new Refusal({
      reason: 'missing-id-token-hint',
      code: 'invalid_request',
      title: 'post_logout_redirect_uri can only be used in combination with id_token_hint',
      cause: 'The request has a post_logout_redirect_uri and no id_token_hint.',
      fix: 'Send the ID token of the sign-in as id_token_hint.',
    });
  }
  checkRegistered(context, requireClient(context, hint.aud), 'post_logout_redirect_uris', uri);
  return withQuery(uri, { state: parameters.get('state') });
}
