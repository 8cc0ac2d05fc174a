// What the registration form holds, and the app that it describes.

export const APP_TYPES = { oidc: 'OIDC', saml: 'SAML', oauth: 'OAuth 2.0' };

export const AUTH_METHODS = {
  none: 'No secret (SPA or mobile)',
  client_secret_basic: 'Secret, by HTTP Basic',
  client_secret_post: 'Secret, in the POST body',
};

export type AppDraft = Record<
  'tenant' | 'type' | 'name' | 'redirect_uri' | 'client_id' | 'auth' | 'client_secret' | 'metadata',
  string
>;

/** The mock's page for an unknown client links here, and puts the refused request's values in the query. */
export function draftFrom(query: URLSearchParams, tenants: string[]): AppDraft {
  const oneOf = (key: string, known: string[]): string =>
    known.find((each) => each === query.get(key)) ?? known[0] ?? '';
  return {
    tenant: oneOf('tenant', tenants),
    type: oneOf('type', Object.keys(APP_TYPES)),
    name: '',
    redirect_uri: query.get('redirect_uri') ?? '',
    client_id: query.get('client_id') ?? '',
    auth: oneOf('auth', Object.keys(AUTH_METHODS)),
    client_secret: '',
    metadata: '',
  };
}

export function defaultName({ type, client_id }: AppDraft): string {
  return (type !== 'saml' && client_id.trim()) || 'My app';
}

/** The body of `POST /apps`. */
export function appFrom(draft: AppDraft): object {
  const { tenant, type, name, metadata } = draft;
  return {
    tenant,
    name: name.trim() || defaultName(draft),
    [type]: type === 'saml' ? { metadata } : clientFrom(draft),
  };
}

function clientFrom({ client_id, auth, client_secret, redirect_uri }: AppDraft): object {
  return {
    client_id: client_id.trim() || randomHex(12),
    client_secret: auth === 'none' ? undefined : client_secret.trim() || randomHex(24),
    token_endpoint_auth_method: auth,
    redirect_uris: [redirect_uri],
  };
}

function randomHex(bytes: number): string {
  const random = [...crypto.getRandomValues(new Uint8Array(bytes))];
  return random.map((byte) => byte.toString(16).padStart(2, '0')).join('');
}
