// How a caller of /auth/oauth2 proves which API credential it holds.
import type { ApiCredential } from '../config/api-credential-schema.ts';
import type { Context, TenantContext } from '../core/http/context.ts';
import { fromBase64 } from '../formats/base64.ts';
import { quote, quoteAll, Refusal } from '../formats/refusal.ts';

export interface Presented {
  client_id?: string;
  client_secret?: string;
}

export function authenticationFailure(reason: string, cause: string, fix?: string, code?: string): Refusal {
  return new Refusal({ reason, status: 401, title: 'Authentication Failure', cause, fix, code });
}

/** Checks the client id and secret in the Authorization header, or in the body if the header has none. */
export function authenticateCredential(context: TenantContext, body: Presented): ApiCredential {
  const { client_id: id, client_secret: secret } = readHeader(context) ?? body;
  if (id === undefined || secret === undefined) throw missingAuthorization();
  const { name, api_credentials: credentials } = context.tenant;
  const credential = credentials.find((each) => each.client_id === id);
  if (!credential) {
    throw authenticationFailure(
      'api-unknown-client',
      `${name} has no API credential with the client id ${quote(id)}.`,
      `Add it to the tenant's "api_credentials", which has ${quoteAll(credentials.map((each) => each.client_id))}.`,
    );
  }
  if (credential.client_secret === secret) return credential;
  throw authenticationFailure(
    'api-wrong-secret',
    `The secret is not that of ${quote(id)}.`,
    'Send its "client_secret".',
  );
}

export function readHeader({ request }: Context): Presented | undefined {
  const header = request.headers.get('authorization') ?? '';
  const [, id, secret] = /^client_id:([^,]*),\s*client_secret:(.*)$/i.exec(header) ?? [];
  if (id !== undefined) return { client_id: id.trim(), client_secret: secret?.trim() };
  const basic = /^Basic +(\S+)$/i.exec(header)?.[1];
  return basic === undefined ? undefined : readBasic(basic);
}

/** RFC 7617: OneLogin's SDKs do not form-encode the two parts, as an OAuth client would. */
function readBasic(encoded: string): Presented {
  try {
    const [id, ...secret] = new TextDecoder().decode(fromBase64(encoded)).split(':');
    return { client_id: id, client_secret: secret.join(':') };
  } catch {
    throw authenticationFailure(
      'api-malformed-basic',
      'The Basic credentials are not base64.',
      'Send "Basic base64(id:secret)".',
    );
  }
}

function missingAuthorization(): Refusal {
  return new Refusal({
    reason: 'api-missing-credentials',
    title: 'The authorization information is missing',
    cause: 'The request has no client id and secret.',
    fix: 'Send "Authorization: Basic base64(id:secret)" or "Authorization: client_id:ID, client_secret:SECRET".',
  });
}
