import { base64url } from 'jose';
import { isFlow, type Flow } from './config.ts';
import { isObject, isOptionalText, isText } from './json.ts';

export interface SignInRequest {
  flow: Flow;
  returnTo: string;
  /** "Keep me signed in". */
  remember: boolean;
  loginHint?: string;
  prompt?: 'login';
}

/** One trip to the provider, with the secrets that tie its response to this tab. */
export interface Attempt {
  request: SignInRequest;
  state: string;
  nonce: string;
  codeVerifier: string;
  startedAt: number;
}

export function createAttempt(request: SignInRequest): Attempt {
  return { request, state: secret(), nonce: secret(), codeVerifier: secret(), startedAt: Date.now() };
}

// RFC 7636 §4.1: 32 random octets give a verifier of 43 characters.
function secret(): string {
  return base64url.encode(crypto.getRandomValues(new Uint8Array(32)));
}

export function isSignInRequest(value: unknown): value is SignInRequest {
  return (
    isObject(value) &&
    isFlow(value.flow) &&
    isText(value.returnTo) &&
    typeof value.remember === 'boolean' &&
    isOptionalText(value.loginHint) &&
    (value.prompt === undefined || value.prompt === 'login')
  );
}

export function isAttempt(value: unknown): value is Attempt {
  return (
    isObject(value) &&
    isSignInRequest(value.request) &&
    [value.state, value.nonce, value.codeVerifier].every(isText) &&
    Number.isFinite(value.startedAt)
  );
}
