import type { OidcSettings } from '../../config/app-types/oidc.ts';
import type { Context, TenantContext } from '../../core/http/context.ts';
import { quote, Refusal } from '../../formats/refusal.ts';
import { type Client, findClient, noSuchClient } from './clients.ts';
import { isReused, readRefreshToken } from './refresh-tokens.ts';

interface Credentials {
  method: OidcSettings['token_endpoint_auth_method'];
  id: string;
  secret?: string;
}

/** RFC 6749 §2.3. An app may authenticate only by the method that it registered. */
export function authenticateClient(context: TenantContext, unknownClient = authenticationFailed): Client {
  const credentials = readCredentials(context);
  const client = findClient(context, credentials.id);
  if (!client) throw unknownClient('unknown-client', noSuchClient(context, credentials.id));
  checkMethod(context, client, credentials);
  if (credentials.method === 'none' || credentials.secret === client.settings.client_secret) return client;
  throw authenticationFailed('wrong-client-secret', `That is not the secret of ${client.name}.`);
}

function checkMethod(context: TenantContext, { name, settings }: Client, { method }: Credentials): void {
  const expected = settings.token_endpoint_auth_method;
  if (method === expected) return;
  const { cause, fix } = explainWrongMethod(
    context,
    `${name} authenticates by ${expected}, and the request used ${method}.`,
  );
  throw expected === 'client_secret_post' && method === 'client_secret_basic'
    ? new Refusal({
        reason: 'wrong-client-auth-method',
        code: 'invalid_request',
        title: 'client_secret must be provided in the body',
        cause,
        fix,
      })
    : authenticationFailed('wrong-client-auth-method', cause, fix);
}

/** Go's OAuth client tries the other method after any refusal, so the method may not be the real fault. */
function explainWrongMethod(context: TenantContext, mismatch: string): { cause: string; fix: string } {
  const token = readRefreshToken(context, context.form.get('refresh_token') ?? '');
  if (token && isReused(context, token)) {
    return {
      cause: `The refresh token was used before. Besides, ${mismatch}`,
      fix: 'Keep the new refresh token from each response. Some clients try a second method when the first is refused.',
    };
  }
  return {
    cause: mismatch,
    fix: "Use that method, or change the app's token_endpoint_auth_method. If your client has just been refused and is retrying, the earlier refusal is the cause.",
  };
}

export function readCredentials({ request, form }: Context): Credentials {
  const header = request.headers.get('authorization');
  const id = form.get('client_id') ?? '';
  const secret = form.get('client_secret') || undefined;
  if (header === null) return { method: secret ? 'client_secret_post' : 'none', id, secret };

  const basic = readBasic(header);
  if (secret) {
    const title = 'client authentication must only be provided using one mechanism';
    throw new Refusal({
      reason: 'several-client-auth-methods',
      code: 'invalid_request',
      title,
      cause: 'The request has both an Authorization header and a client_secret.',
    });
  }
  if (id && id !== basic.id) {
    const cause = `The body names the client ${quote(id)}, and the Authorization header ${quote(basic.id)}.`;
    throw new Refusal({
      reason: 'client-id-mismatch',
      code: 'invalid_request',
      title: 'mismatch in body and authorization client ids',
      cause,
    });
  }
  return basic;
}

function readBasic(header: string): Credentials {
  const decode = (text: string): string => decodeURIComponent(text.replaceAll('+', ' '));
  try {
    const [id = '', ...rest] = atob(/^Basic +(.+)$/i.exec(header)?.[1] ?? '!').split(':');
    return { method: 'client_secret_basic', id: decode(id), secret: decode(rest.join(':')) };
  } catch {
    const cause = 'Expected "Basic base64(id:secret)", with id and secret form-encoded first.';
    throw new Refusal({
      reason: 'malformed-basic-header',
      code: 'invalid_request',
      title: 'invalid authorization header value format',
      cause,
    });
  }
}

export function authenticationFailed(reason: string, cause: string, fix?: string): Refusal {
  return new Refusal({
    reason,
    status: 401,
    code: 'invalid_client',
    title: 'client authentication failed',
    cause,
    fix,
  });
}
