// The code under test. It knows nothing of the mock.
import { createRemoteJWKSet, jwtVerify } from 'jose';

const ISSUER = 'https://acme.test/oidc/2';
const keys = createRemoteJWKSet(new URL(`${ISSUER}/certs`));

export async function emailOf(idToken: string): Promise<unknown> {
  const { payload } = await jwtVerify(idToken, keys, { issuer: ISSUER, audience: 'my-app' });
  return payload.email;
}
