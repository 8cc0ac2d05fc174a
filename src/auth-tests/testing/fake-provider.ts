import { createHash, randomUUID } from 'node:crypto';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';
import { vi } from 'vitest';

export const issuer = 'https://provider.test/oidc';
export const clientId = 'portal';

export async function makeKey(kid, alg = 'RS256') {
  const { privateKey, publicKey } = await generateKeyPair(alg);
  return {
    jwk: { ...(await exportJWK(publicKey)), kid },
    sign: (claims, header = { kid }) =>
      new SignJWT(claims).setProtectedHeader({ alg, ...header }).sign(privateKey),
  };
}

export const [key, otherKey] = await Promise.all([makeKey('one'), makeKey('two')]);

const sha256 = (text) => createHash('sha256').update(text).digest();

/** Stands in for `fetch`. Tests change its fields to make it misbehave. */
export function fakeProvider() {
  const codes = new Map();
  const refreshTokens = new Set();
  const provider = {
    sub: '101',
    sign: (claims) => key.sign(claims),
    metadata: {
      issuer,
      authorization_endpoint: `${issuer}/auth`,
      token_endpoint: `${issuer}/token`,
      jwks_uri: `${issuer}/certs`,
      userinfo_endpoint: `${issuer}/me`,
      end_session_endpoint: `${issuer}/logout`,
    },
    tokenFields: {},
    requests: [],
    count: (path) => provider.requests.filter((request) => request === path).length,
    revokeAll: () => refreshTokens.clear(),
    /** Answers an endpoint's next request, and only that one. */
    once(path, answer) {
      const usual = provider.endpoints[path];
      provider.endpoints[path] = (init) => {
        provider.endpoints[path] = usual;
        return answer(() => usual(init));
      };
    },
    endpoints: {
      '/.well-known/openid-configuration': () => Response.json(provider.metadata),
      '/certs': () => Response.json({ keys: [key.jwk] }),
      '/me': () => Response.json({ sub: provider.sub, company: 'Acme', name: 'From userinfo' }),
      '/token': ({ body }) => token(new URLSearchParams(body)),
    },
    /** The URL that the browser comes back to. */
    async authorize(url) {
      const request = Object.fromEntries(new URL(url).searchParams);
      const { state, nonce, redirect_uri } = request;
      if (request.response_type !== 'code')
        return `${redirect_uri}#${new URLSearchParams({ state, ...(await issue(nonce)) })}`;
      const code = randomUUID();
      codes.set(code, request);
      return `${redirect_uri}?${new URLSearchParams({ code, state })}`;
    },
  };

  async function issue(nonce) {
    const access_token = randomUUID();
    const iat = Math.floor(Date.now() / 1000);
    const at_hash = sha256(access_token).subarray(0, 16).toString('base64url');
    const claims = {
      iss: issuer,
      aud: clientId,
      sub: provider.sub,
      name: 'Local User',
      iat,
      exp: iat + 7200,
      nonce,
      at_hash,
    };
    return {
      access_token,
      token_type: 'Bearer',
      expires_in: 3600,
      id_token: await provider.sign(claims),
      ...provider.tokenFields,
    };
  }

  async function token(form) {
    const request = codes.get(form.get('code'));
    codes.delete(form.get('code'));
    const granted = request
      ? request.code_challenge === sha256(form.get('code_verifier')).toString('base64url')
      : refreshTokens.delete(form.get('refresh_token'));
    if (!granted) return Response.json({ error: 'invalid_grant' }, { status: 400 });
    const refresh_token = randomUUID();
    refreshTokens.add(refresh_token);
    return Response.json({ refresh_token, ...(await issue(request?.nonce)) });
  }

  vi.stubGlobal('fetch', async (url, init) => {
    const path = url.slice(issuer.length);
    provider.requests.push(path);
    return provider.endpoints[path](init);
  });
  return provider;
}

export const networkDown = () => Promise.reject(new TypeError('Failed to fetch'));
