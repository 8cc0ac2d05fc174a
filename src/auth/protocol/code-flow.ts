import {
  ErrorResponse,
  ErrorTimeout,
  InMemoryWebStorage,
  OidcClient,
  SigninState,
  WebStorageStateStore,
} from 'oidc-client-ts';
import type { Attempt } from '../attempt.ts';
import { AuthError, messageOf, providerError } from '../auth-error.ts';
import type { Session } from '../session.ts';
import type { Callback } from './callback.ts';
import type { Provider } from './discovery.ts';
import { requestTimeoutSeconds, unreachable } from './fetch-json.ts';
import { missingField, readTokens, type Tokens } from './tokens.ts';

export async function codeRequestUrl(attempt: Attempt, provider: Provider): Promise<string> {
  const { loginHint, prompt } = attempt.request;
  const request = await clientFor(provider).createSigninRequest({
    nonce: attempt.nonce,
    login_hint: loginHint,
    prompt,
  });
  // oidc-client-ts makes its own state and verifier, so they are replaced here with those from the store.
  const { id, code_challenge = '' } = await signinState(attempt, provider);
  const url = new URL(request.url);
  url.searchParams.set('state', id);
  url.searchParams.set('code_challenge', code_challenge);
  return url.href;
}

export async function redeemCode(
  { params }: Callback,
  attempt: Attempt,
  provider: Provider,
): Promise<Tokens> {
  if (!params.code) throw missingField('code');
  const client = clientFor(provider);
  const state = await signinState(attempt, provider);
  await client.settings.stateStore.set(state.id, state.toStorageString());
  const url = new URL(provider.config.redirectUri);
  url.search = new URLSearchParams({ code: params.code, state: state.id }).toString();
  return readTokens(
    await client.processSigninResponse(url.href).catch((error: unknown) => throwAuthError(error, provider)),
  );
}

export async function redeemRefreshToken(
  refreshToken: string,
  session: Session,
  provider: Provider,
): Promise<Tokens> {
  const profile = { ...session.claims, aud: provider.config.clientId };
  const response = await clientFor(provider)
    .useRefreshToken({
      state: { refresh_token: refreshToken, session_state: null, profile },
      timeoutInSeconds: requestTimeoutSeconds,
    })
    .catch((error: unknown) => throwAuthError(error, provider));
  return readTokens(response);
}

function clientFor({ config, metadata }: Provider): OidcClient {
  if (!metadata.token_endpoint) {
    throw new AuthError(
      'bad-config',
      "The provider's discovery document has no token_endpoint, which the code flow needs.",
    );
  }
  return new OidcClient({
    authority: config.authority,
    client_id: config.clientId,
    redirect_uri: config.redirectUri,
    scope: config.scope,
    metadata,
    requestTimeoutInSeconds: requestTimeoutSeconds,
    stateStore: new WebStorageStateStore({ store: new InMemoryWebStorage() }),
  });
}

// The nonce is left out, because oidc-client-ts would compare it before the signature has been checked.
function signinState(attempt: Attempt, { config }: Provider): Promise<SigninState> {
  return SigninState.create({
    id: attempt.state,
    code_verifier: attempt.codeVerifier,
    authority: config.authority,
    client_id: config.clientId,
    redirect_uri: config.redirectUri,
    scope: '',
  });
}

function throwAuthError(cause: unknown, { metadata }: Provider): never {
  if (cause instanceof ErrorResponse) throw providerError(cause.error ?? 'an error', cause.error_description);
  if (cause instanceof TypeError || cause instanceof ErrorTimeout)
    throw unreachable(metadata.token_endpoint ?? '', cause);
  // oidc-client-ts also decodes the ID token. It throws plain errors, so only their text tells them apart.
  const message = messageOf(cause);
  if (message.includes('missing a subject'))
    throw new AuthError('invalid-token', "The ID token's subject (sub) is missing.", { cause });
  if (message.startsWith('Invalid token'))
    throw new AuthError('invalid-token', 'The ID token is malformed: a signed JWT was expected.', { cause });
  throw new AuthError(
    'provider-unavailable',
    `The provider's token endpoint gave no usable answer: ${message}`,
    { cause },
  );
}
