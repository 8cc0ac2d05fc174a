// A service provider's side of single logout. It signs the messages that it sends, and refuses unsigned messages.
import type { Context } from '../../core/http/context.ts';
import { redirect } from '../../core/http/replies.ts';
import { ownSigningKey } from '../../core/keys/own-keys.ts';
import { defineTable } from '../../core/sandbox/table.ts';
import { Refusal } from '../../formats/refusal.ts';
import type { BoundMessage, MessageField } from '../../formats/saml/bindings.ts';
import type { IdpMetadata } from '../../formats/saml/idp-metadata.ts';
import {
  answersNothing,
  buildLogoutRequest,
  buildLogoutResponse,
  checkAddressing,
  type LogoutRequest,
  type LogoutSubject,
  readLogoutResponse,
} from '../../formats/saml/logout-messages.ts';
import type { LogoutStatus } from '../../formats/saml/logout-status.ts';
import { invalidMessage } from '../../formats/saml/message.ts';
import { receiveMessage, signedRedirectUrl } from '../../formats/saml/signed-bindings.ts';
import { acceptLogoutRequest } from '../accept-logout-request.ts';
import { idpMetadataOf, type MetadataSource } from './service-provider.ts';

export type LogoutConnection = { entityId: string; slsUrl: string } & MetadataSource;
type Idp = IdpMetadata & { sloUrl: string };

const openRequests = defineTable<true>('saml-logout-requests', 30 * 60);

export async function requestLogout(
  context: Context,
  connection: LogoutConnection,
  subject: LogoutSubject,
): Promise<Response> {
  const idp = await idpWithLogout(context, connection);
  const { id, xml } = buildLogoutRequest(
    { issuer: connection.entityId, destination: idp.sloUrl },
    subject,
    context.now,
  );
  openRequests.put(context, id, true);
  return send(context, idp, 'SAMLRequest', { xml });
}

export async function acceptLogoutResponse(
  context: Context,
  connection: LogoutConnection,
): Promise<LogoutStatus> {
  const idp = await idpWithLogout(context, connection);
  const { root, inResponseTo, status } = readLogoutResponse(
    (await receive(context, idp, 'SAMLResponse')).xml,
  );
  checkAddressing(root, { issuer: idp.entityId, destination: connection.slsUrl });
  if (!openRequests.take(context, inResponseTo)) throw answersNothing(inResponseTo);
  return status;
}

/** Checks the IdP's request, has `logOut` act on it, and answers with the status that it gives. */
export async function answerLogoutRequest(
  context: Context,
  connection: LogoutConnection,
  logOut: (request: LogoutRequest) => LogoutStatus,
): Promise<Response> {
  const idp = await idpWithLogout(context, connection);
  const { xml: source, relayState } = await receive(context, idp, 'SAMLRequest');
  const request = await acceptLogoutRequest(context, source, {
    issuer: idp.entityId,
    destination: connection.slsUrl,
  });
  const addressing = { issuer: connection.entityId, destination: idp.sloUrl };
  const xml = buildLogoutResponse(addressing, request.id, logOut(request), context.now);
  return send(context, idp, 'SAMLResponse', { xml, relayState });
}

async function idpWithLogout(context: Context, source: MetadataSource): Promise<Idp> {
  const { sloUrl, ...idp } = await idpMetadataOf(context, source);
  if (sloUrl) return { ...idp, sloUrl };
  throw new Refusal({
    reason: 'saml-no-logout-service',
    status: 424,
    title: 'The IdP offers no single logout',
    cause: 'Its metadata has no SingleLogoutService for the HTTP-Redirect binding.',
    fix: 'Sign out at the IdP itself.',
  });
}

// SAML profiles §4.4.4: over the front channel, only a signature shows who sent it.
async function receive(context: Context, idp: Idp, field: MessageField): Promise<BoundMessage> {
  const message = await receiveMessage(context, field, idp.certificates);
  if (message.signed) return message;
  throw invalidMessage(
    'saml-logout-unsigned',
    'logout message',
    'It is not signed.',
    'Have the IdP sign its logout messages.',
  );
}

async function send(
  context: Context,
  idp: Idp,
  field: MessageField,
  message: BoundMessage,
): Promise<Response> {
  const key = await ownSigningKey(context);
  return redirect(context, await signedRedirectUrl(idp.sloUrl, field, message, { key, hash: 'SHA-256' }));
}
