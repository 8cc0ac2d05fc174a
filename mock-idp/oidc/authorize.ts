import { checkGranted } from '../directory/apps.ts';
import { randomText } from '../directory/random.ts';
import { parametersOf, type TenantContext } from '../http/context.ts';
import { reportRefusal } from '../http/refusals.ts';
import { redirect } from '../http/replies.ts';
import { encodeFields, type Fields, withQuery } from '../http/urls.ts';
import { type SignedIn, whoIsSignedIn } from '../login/browser-session.ts';
import { defineWaitingRoom } from '../login/waiting-room.ts';
import { Refusal } from '../refusal.ts';
import { issueAccessToken } from './access-tokens.ts';
import {
  type AuthorizationRequest,
  readAuthorizationRequest,
  readReturnAddress,
  type ReturnAddress,
} from './authorization-request.ts';
import { issueCode } from './codes.ts';
import { ISSUER_PATH } from './context.ts';
import { errorFields } from './errors.ts';
import { type Grant, GRANT_ID_LENGTH } from './grants.ts';
import { issueIdToken } from './id-tokens.ts';

export const waitingRoom = defineWaitingRoom<AuthorizationRequest>(
  `${ISSUER_PATH}/auth`,
  (context, request, signedIn) =>
    sendingErrorsBack(context, request, () => grantAccess(context, request, signedIn)),
);

export function authorize(context: TenantContext): Promise<Response> {
  const parameters = parametersOf(context);
  const address = readReturnAddress(context, parameters);
  return sendingErrorsBack(context, address, () => {
    const request = readAuthorizationRequest(context, parameters, address);
    const signedIn = whoIsSignedIn(context);
    if (signedIn) return grantAccess(context, request, signedIn);
    return waitingRoom.wait(context, request, { hint: request.loginHint, appId: request.client.id });
  });
}

async function grantAccess(
  context: TenantContext,
  request: AuthorizationRequest,
  { user, session }: SignedIn,
): Promise<Response> {
  const { client, redirectUri, nonce, codeChallenge } = request;
  checkGranted(client, user);
  const grant: Grant = {
    id: randomText(GRANT_ID_LENGTH),
    issuer: request.issuer,
    appId: client.id,
    userId: user.id,
    scopes: request.scopes,
    authTime: Math.floor(session.authenticatedAt / 1000),
    sessionId: session.id,
    tokenFamily: session.tokenFamily,
  };
  if (request.responseType === 'code') {
    return sendBack(context, request, {
      code: issueCode(context, { grant, redirectUri, nonce, codeChallenge }),
    });
  }
  const issuance = { grant, client, user, nonce };
  const accessToken = await issueAccessToken(context, issuance);
  return sendBack(context, request, {
    id_token: await issueIdToken(context, issuance, { accessToken }),
    access_token: accessToken,
    expires_in: client.oidc.access_token_ttl,
    token_type: 'Bearer',
  });
}

async function sendingErrorsBack(
  context: TenantContext,
  address: ReturnAddress,
  respond: () => Response | Promise<Response>,
): Promise<Response> {
  try {
    return await respond();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    reportRefusal(context, error);
    return sendBack(context, address, errorFields(error));
  }
}

function sendBack(
  context: TenantContext,
  { redirectUri, mode, state }: ReturnAddress,
  answer: Fields,
): Response {
  const fields = { ...answer, state };
  return redirect(
    context,
    mode === 'query' ? withQuery(redirectUri, fields) : `${redirectUri}#${encodeFields(fields)}`,
  );
}
