import type { BrowserContext, Page } from '@playwright/test';
import { decodeJwt, exportJWK, generateKeyPair, SignJWT, type JWK, type JWTPayload } from 'jose';
import { HUB_OIDC, type Flow } from './portal-pages.ts';

/** One tab, or all of them. */
type Scope = Page | BrowserContext;

export interface TestKey {
  jwk: JWK;
  sign(claims: JWTPayload, header?: { kid?: string }): Promise<string>;
}

export async function makeTestKey(kid: string, alg = 'RS256'): Promise<TestKey> {
  const { privateKey, publicKey } = await generateKeyPair(alg);
  return {
    jwk: { ...(await exportJWK(publicKey)), kid, use: 'sig' },
    sign: (claims, header = { kid }) =>
      new SignJWT(claims).setProtectedHeader({ alg, ...header }).sign(privateKey),
  };
}

/** Answers the hub's JWKS URL with each key set in turn, and then with the last. Gives a live count. */
export async function serveJwks(scope: Scope, ...keySets: JWK[][]) {
  const served = { count: 0 };
  await scope.route(HUB_OIDC.jwks, (route) =>
    route.fulfill({ json: { keys: keySets[served.count++] ?? keySets.at(-1) } }),
  );
  return served;
}

type Forge = (claims: JWTPayload) => string | Promise<string>;

/** Swaps the hub's ID token for what `forge` makes of its claims, wherever the flow delivers it. */
export async function forgeIdToken(scope: Scope, flow: Flow, forge: Forge) {
  if (flow === 'implicit') {
    await editCallback(scope, async (params) =>
      params.set('id_token', await forge(decodeJwt(params.get('id_token')!))),
    );
    return;
  }
  await scope.route(HUB_OIDC.token, async (route) => {
    const response = await route.fetch();
    const tokens = await response.json();
    await route.fulfill({ response, json: { ...tokens, id_token: await forge(decodeJwt(tokens.id_token)) } });
  });
}

/** Edits the hub's answer to an authorization request. It needs a session there, to answer at once. */
export async function editCallback(scope: Scope, edit: (params: URLSearchParams) => unknown) {
  await scope.route(HUB_OIDC.authorize, async (route) => {
    const response = await route.fetch({ maxRedirects: 0 });
    const callback = new URL(response.headers().location!);
    const part = callback.hash ? 'hash' : 'search';
    const params = new URLSearchParams(callback[part].slice(1));
    await edit(params);
    callback[part] = params.toString();
    await route.fulfill({ status: 302, headers: { location: callback.href } });
  });
}
