import * as client from 'openid-client';
import type { Browser } from '../../../testing/browser.ts';
import { HUB, ORIGIN, type TestMock } from '../../../testing/test-mock.ts';

export const ISSUER = `${HUB}/oidc/2`;

export const PORTAL = { id: 'portal', redirectUri: `${ORIGIN}/auth`, auth: client.None() };
export const SERVER_APP = {
  id: 'server-app',
  redirectUri: 'http://localhost:8080/callback',
  auth: client.ClientSecretBasic('server-app-secret'),
};

/** openid-client, with signature checks on, talking to the mock in this process. */
export async function relyingParty(mock: TestMock, app = PORTAL, issuer = ISSUER) {
  const config = await client.discovery(new URL(issuer), app.id, undefined, app.auth, {
    [client.customFetch]: (url, init) => mock.fetch(url, init as RequestInit),
    execute: [client.allowInsecureRequests, client.enableNonRepudiationChecks],
  });
  const browser = mock.browser();
  const checks = {
    pkceCodeVerifier: client.randomPKCECodeVerifier(),
    expectedState: 'the state',
    expectedNonce: 'n-1',
  };
  const challenge = await client.calculatePKCECodeChallenge(checks.pkceCodeVerifier);

  /** A valid authorization URL, but for `changes`. Undefined leaves a parameter out. */
  function url(changes: Record<string, string | undefined> = {}) {
    const parameters = {
      client_id: app.id,
      response_type: 'code',
      redirect_uri: app.redirectUri,
      scope: 'openid profile',
      state: checks.expectedState,
      nonce: checks.expectedNonce,
      code_challenge: challenge,
      code_challenge_method: 'S256',
      ...changes,
    };
    const present = Object.entries(parameters).filter(([, value]) => value !== undefined);
    return `${config.serverMetadata().authorization_endpoint}?${new URLSearchParams(present)}`;
  }

  /** Goes to the provider, signs in if asked, and gives the callback's URL. */
  async function authorize(
    changes?: Record<string, string | undefined>,
    username = 'local.user',
    using: Browser = browser,
  ) {
    const visit = await using.open(url(changes));
    return (visit.status === 200 ? await using.signIn(username) : visit).url;
  }

  const redeem = (callback: URL, more?: client.AuthorizationCodeGrantChecks) =>
    client.authorizationCodeGrant(config, callback, { ...checks, ...more });
  const signIn = async (changes?: Record<string, string | undefined>, username?: string) =>
    redeem(await authorize(changes, username));
  return { config, browser, checks, url, authorize, redeem, signIn };
}

/** Posts a form to an endpoint of the issuer, and gives the status with the JSON's fields. */
export async function post(mock: TestMock, path: string, fields: Record<string, string>, headers = {}) {
  const response = await mock.fetch(ISSUER + path, {
    method: 'POST',
    body: new URLSearchParams(fields),
    headers,
  });
  const text = await response.text();
  return { status: response.status, ...(text && JSON.parse(text)) };
}

export const basic = (id: string, secret: string) => ({ authorization: `Basic ${btoa(`${id}:${secret}`)}` });
export const INVALID_GRANT = {
  status: 400,
  error: 'invalid_grant',
  error_description: 'grant request is invalid',
};
