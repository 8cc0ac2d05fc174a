// The code under test. It knows nothing of the mock.
import { createRemoteJWKSet, jwtVerify } from 'jose';

const ISSUER = 'https://acme.test/oidc/2';
const CLIENT_ID = 'my-app';
const keys = createRemoteJWKSet(new URL(`${ISSUER}/certs`));

export async function renewSession(refresh_token: string): Promise<{ email: unknown }> {
  const body = new URLSearchParams({ grant_type: 'refresh_token', client_id: CLIENT_ID, refresh_token });
  const response = await fetch(`${ISSUER}/token`, { method: 'POST', body });
  if (!response.ok) throw new Error(await response.text());
  const { id_token } = await response.json();
  const { payload } = await jwtVerify(id_token, keys, { issuer: ISSUER, audience: CLIENT_ID });
  return { email: payload.email };
}
