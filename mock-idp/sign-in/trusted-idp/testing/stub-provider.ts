import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { HUB, testMock } from '../../../testing/test-mock.ts';

export const ISSUER = 'https://op.test';

const keys = await generateKeyPair('ES256');

/** The demo hub with one more Trusted IdP: an OIDC provider on no port, which answers as the test tells it. */
export function hubWithStubProvider(idp = {}) {
  const stub = {
    discovery: {},
    claims: {},
    userinfo: {},
    tokens: {},
    answer: {},
    sign: (claims) => new SignJWT(claims).setProtectedHeader({ alg: 'ES256' }).sign(keys.privateKey),
    tokenRequests: [],
  };
  let nonce;
  const endpoints = {
    '/.well-known/openid-configuration': () => ({
      issuer: ISSUER,
      authorization_endpoint: `${ISSUER}/auth`,
      token_endpoint: `${ISSUER}/token`,
      userinfo_endpoint: `${ISSUER}/me`,
      jwks_uri: `${ISSUER}/jwks`,
      ...stub.discovery,
    }),
    '/jwks': async () => ({ keys: [await exportJWK(keys.publicKey)] }),
    '/me': () => ({ sub: 'one', ...stub.userinfo }),
    '/token': async (request) => {
      const form = Object.fromEntries(new URLSearchParams(await request.text()));
      stub.tokenRequests.push({ authorization: request.headers.get('authorization'), ...form });
      const iat = Math.floor(Date.now() / 1000);
      const claims = {
        iss: ISSUER,
        aud: 'hub',
        sub: 'one',
        email: 'one@op.test',
        nonce,
        iat,
        exp: iat + 300,
      };
      return { access_token: 'at', id_token: await stub.sign({ ...claims, ...stub.claims }), ...stub.tokens };
    },
  };
  const client = { issuer: ISSUER, client_id: 'hub', client_secret: 's:é' };
  const mock = testMock(
    ({ tenants }) => tenants.hub.trusted_idps.push({ name: 'Stub', ...client, jit: {}, ...idp }),
    { fetch: async (request) => Response.json(await endpoints[new URL(request.url).pathname](request)) },
  );

  async function signIn(browser = mock.browser(), returningBrowser = browser) {
    const sent = await browser.open(`${HUB}/access/initiate?iss=${ISSUER}`);
    if (sent.url.origin !== ISSUER) return sent;
    nonce = sent.url.searchParams.get('nonce');
    const answer = { code: 'code', state: sent.url.searchParams.get('state'), ...stub.answer };
    return returningBrowser.open(`${HUB}/access/idp?${new URLSearchParams(answer)}`);
  }
  const users = () => [
    ...(mock.runtime.sandboxes.get('default').tables.get('idp/hub users')?.values() ?? []),
  ];
  return { mock, stub, signIn, changedUsers: () => users().map((row) => row.value) };
}
