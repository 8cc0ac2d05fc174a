// Both an IdP and a service provider receive SAML LogoutRequests, and they check them alike.
import type { Context } from '../core/http/context.ts';
import { warn } from '../core/http/refusals.ts';
import { ownPrivateKeys } from '../core/keys/own-keys.ts';
import { defineTable } from '../core/sandbox/table.ts';
import { type Addressing, type LogoutRequest, readLogoutRequest } from '../formats/saml/logout-messages.ts';
import { invalidMessage } from '../formats/saml/message.ts';

const usedRequests = defineTable<true>('saml-used-logout-requests', 24 * 3600);

/** Checks a request and records its ID, so that it works once. The caller verifies the signature first. */
export async function acceptLogoutRequest(
  context: Context,
  source: string,
  expected: Addressing,
): Promise<LogoutRequest> {
  const request = await readLogoutRequest(source, {
    ...expected,
    now: context.now,
    privateKeys: () => ownPrivateKeys(context),
  });
  const key = `${expected.issuer} ${request.id}`;
  if (usedRequests.get(context, key))
    throw invalidMessage(
      'saml-logout-replay',
      'LogoutRequest',
      'It has been accepted before, so this is a replay.',
      'Give each request a new ID.',
    );
  usedRequests.put(context, key, true);
  if (request.unreadNameId)
    warn(
      context,
      `The LogoutRequest's NameID cannot be decrypted, so its SessionIndex alone names the session. ${request.unreadNameId}`,
    );
  return request;
}
