import type { OidcSettings } from '../config/oidc-schema.ts';
import type { AppOf } from '../config/schema.ts';
import { isApp } from '../directory/apps.ts';
import type { Tenant } from '../directory/world.ts';
import type { TenantContext } from '../http/context.ts';
import { absoluteUrl } from '../http/urls.ts';
import { quote, quoteAll, Refusal } from '../refusal.ts';
import { oauthError } from './errors.ts';

export type Client = AppOf<'oidc'>;

export function findClient(tenant: Tenant, clientId: string): Client | undefined {
  const app = tenant.appsByClientId.get(clientId);
  return isApp(app, 'oidc') ? app : undefined;
}

export function requireClient(tenant: Tenant, clientId: string): Client {
  const client = findClient(tenant, clientId);
  if (client) return client;
  throw oauthError('invalid_client', 'client is invalid', noSuchClient(tenant, clientId));
}

function noSuchClient(tenant: Tenant, clientId: string): string {
  const known = quoteAll(tenant.appsByClientId.keys());
  return `${tenant.name} has no app with the client_id ${quote(clientId)}. It has: ${known}.`;
}

export function checkRedirectUri(context: TenantContext, client: Client, uri: string): string {
  const registered = client.oidc.redirect_uris.map((each) => absoluteUrl(context, each));
  if (registered.includes(uri)) return uri;
  throw oauthError(
    'redirect_uri_mismatch',
    "redirect_uri did not match any client's registered redirect_uris",
    `Received ${quote(uri)}. Registered for ${client.name}: ${quoteAll(registered)}.`,
    'They must match exactly. Send a registered one, or add this one to redirect_uris.',
  );
}

interface Credentials {
  method: OidcSettings['token_endpoint_auth_method'];
  id: string;
  secret?: string;
}

/** RFC 6749 §2.3. An app has one method, and no other works for it. */
export function authenticateClient(context: TenantContext): Client {
  const { method, id, secret } = readCredentials(context);
  const client = findClient(context.tenant, id);
  if (!client) throw failed(noSuchClient(context.tenant, id));
  const expected = client.oidc.token_endpoint_auth_method;
  if (method !== expected)
    throw failed(`${client.name} authenticates by ${expected}, and the request used ${method}.`);
  if (method !== 'none' && secret !== client.oidc.client_secret)
    throw failed(`That is not the secret of ${client.name}.`);
  return client;
}

function readCredentials({ request, form }: TenantContext): Credentials {
  const header = request.headers.get('authorization');
  const secret = form.get('client_secret') || undefined;
  if (header === null)
    return { method: secret ? 'client_secret_post' : 'none', id: form.get('client_id') ?? '', secret };
  try {
    const [id = '', ...rest] = atob(/^Basic +(.+)$/i.exec(header)?.[1] ?? '!').split(':');
    return { method: 'client_secret_basic', id: formDecode(id), secret: formDecode(rest.join(':')) };
  } catch {
    throw oauthError(
      'invalid_request',
      'invalid authorization header value format',
      'Expected "Basic base64(id:secret)".',
    );
  }
}

function formDecode(text: string): string {
  return decodeURIComponent(text.replaceAll('+', ' '));
}

function failed(cause: string): Refusal {
  return new Refusal({ status: 401, code: 'invalid_client', title: 'client authentication failed', cause });
}
