import * as z from 'zod';
import type { Context } from '../../core/http/context.ts';
import { fetchJson } from '../../core/http/fetch-json.ts';
import type { Client, Credentials } from './provider.ts';

const tokensSchema = z.object({
  access_token: z.string().regex(/^[\x20-\x7e]+$/),
  id_token: z.string().optional(),
});

export type Tokens = z.output<typeof tokensSchema>;

export function redeemCode(
  context: Context,
  client: Client,
  code: string,
  verifier: string,
): Promise<Tokens> {
  const { client_id, client_secret = '' } = client.credentials;
  const method = authMethodOf(client);
  const headers = new Headers({ accept: 'application/json' });
  const body = new URLSearchParams({
    grant_type: 'authorization_code',
    code,
    redirect_uri: client.redirectUri,
    code_verifier: verifier,
  });
  if (method === 'client_secret_basic') {
    // RFC 6749 §2.3.1: each part is encoded before they are joined.
    const pair = [client_id, client_secret].map(encodeURIComponent).join(':');
    headers.set('authorization', `Basic ${btoa(pair)}`);
  } else body.set('client_id', client_id);
  if (method === 'client_secret_post') body.set('client_secret', client_secret);
  return fetchJson(context, client.provider.token_endpoint, tokensSchema, { method: 'POST', headers, body });
}

/**
 * Uses the registered method if there is one. Otherwise it uses Basic, unless the provider supports only
 * client_secret_post.
 */
function authMethodOf({ credentials, provider }: Client): Credentials['token_endpoint_auth_method'] {
  if (credentials.token_endpoint_auth_method) return credentials.token_endpoint_auth_method;
  if (!credentials.client_secret) return 'none';
  const offered = provider.token_endpoint_auth_methods_supported ?? [];
  const formOnly = offered.includes('client_secret_post') && !offered.includes('client_secret_basic');
  return formOnly ? 'client_secret_post' : 'client_secret_basic';
}
