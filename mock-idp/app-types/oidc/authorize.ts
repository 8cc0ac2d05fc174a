import { checkGranted } from '../../core/directory/apps.ts';
import { heldBy } from '../../core/directory/standing.ts';
import { parametersOf, type Route, type TenantContext } from '../../core/http/context.ts';
import { randomText } from '../../formats/random.ts';
import { quote, Refusal } from '../../formats/refusal.ts';
import { type SignedIn, whoIsSignedIn } from '../../sign-in/browser-session.ts';
import { recordAppSignIn } from '../../sign-in/sign-in-events.ts';
import { defineWaitingRoom, type WaitingRoom } from '../../sign-in/waiting-room.ts';
import { issueAccessToken } from './access-tokens.ts';
import { type AuthorizationRequest, readAuthorizationRequest } from './authorization-request.ts';
import { issueCode } from './codes.ts';
import { oauthPageOrJson } from './errors.ts';
import { type Grant, GRANT_ID_LENGTH } from './grants.ts';
import { issueIdToken } from './id-tokens.ts';
import { readReturnAddress, sendBack, sendingErrorsBack } from './return-address.ts';

/** An authorization endpoint at `path`, and the route at which its requests resume after a sign-in. */
export function authorizationRoutes(path: string): Route[] {
  const room = defineWaitingRoom<AuthorizationRequest>(path, (context, request, signedIn) =>
    sendingErrorsBack(context, request, () => grantAccess(context, request, signedIn)),
  );
  return [
    {
      methods: ['GET', 'POST'],
      path,
      resolve: (context) => authorize(context, room),
      refuse: oauthPageOrJson,
    },
    room.route,
  ];
}

function authorize(context: TenantContext, room: WaitingRoom<AuthorizationRequest>): Promise<Response> {
  const parameters = parametersOf(context);
  const address = readReturnAddress(context, parameters);
  return sendingErrorsBack(context, address, async () => {
    const request = await readAuthorizationRequest(context, parameters, address);
    const signedIn = whoIsSignedIn(context);
    const reason = signedIn ? whySignInAgain(context, request, signedIn) : 'Nobody is signed in.';
    if (signedIn && !reason) return grantAccess(context, request, signedIn);
    if (request.prompt === 'none') throw loginRequired(`${reason} With prompt=none, no page may ask.`);
    const fresh = Boolean(signedIn ?? request.prompt ?? request.acr ?? request.maxAge === 0);
    return room.wait(context, request, {
      hint: request.loginHint,
      appId: request.client.id,
      fresh,
      maxAge: request.maxAge,
    });
  });
}

function whySignInAgain(
  { now }: TenantContext,
  request: AuthorizationRequest,
  signedIn: SignedIn,
): string | undefined {
  if (request.prompt === 'login' || request.acr) return 'The request asks for a new sign-in.';
  if (request.maxAge !== undefined && now - signedIn.session.authenticatedAt >= request.maxAge * 1000) {
    return `The sign-in is older than the max_age of ${request.maxAge} seconds.`;
  }
  return whyOtherUser(request, signedIn);
}

function whyOtherUser({ expectedSubject }: AuthorizationRequest, { user }: SignedIn): string | undefined {
  if (expectedSubject === undefined || expectedSubject === String(user.id)) return undefined;
  return `The id_token_hint is for user ${quote(expectedSubject)}, and user ${user.id} is signed in.`;
}

function loginRequired(cause: string): Refusal {
  return new Refusal({
    reason: 'login-required',
    code: 'login_required',
    title: 'End-User authentication is required',
    cause,
  });
}

async function grantAccess(
  context: TenantContext,
  request: AuthorizationRequest,
  signedIn: SignedIn,
): Promise<Response> {
  const { client, redirectUri, nonce, codeChallenge, responseType } = request;
  const otherUser = whyOtherUser(request, signedIn);
  if (otherUser) throw loginRequired(otherUser);
  checkGranted(client, signedIn.user);
  const address = context.runtime.seams.oidc.changeReturnAddress(context, request);
  const grant = grantFor(context, request, signedIn);
  recordAppSignIn(context, client, signedIn.user);
  if (responseType === 'code') {
    return sendBack(context, address, {
      code: issueCode(context, { grant, redirectUri, nonce, codeChallenge }),
    });
  }
  const accessToken =
    responseType === 'id_token token' ? await issueAccessToken(context, grant, client) : undefined;
  return sendBack(context, address, {
    id_token: await issueIdToken(context, { grant, client, user: signedIn.user, nonce }, { accessToken }),
    ...(accessToken && {
      access_token: accessToken,
      expires_in: client.settings.access_token_ttl,
      token_type: 'Bearer',
    }),
  });
}

function grantFor(
  context: TenantContext,
  { client, issuer, scopes, acr, claims, resource }: AuthorizationRequest,
  { user, session }: SignedIn,
): Grant {
  return {
    id: randomText(GRANT_ID_LENGTH),
    issuer,
    appId: client.id,
    ...heldBy(context, user.id),
    scopes,
    authTime: Math.floor(session.authenticatedAt / 1000),
    sessionId: session.id,
    tokenFamily: session.tokenFamily,
    refreshSeconds: client.settings.refresh_token_ttl,
    acr,
    claims,
    resource,
  };
}
