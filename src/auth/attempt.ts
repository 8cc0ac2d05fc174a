import { base64url } from 'jose';
import { isFlow, type Flow } from './config.ts';
import { isObject, isOptionalText, isText } from './json.ts';
import { isRedirectHistory, type RedirectHistory } from './sign-in-history.ts';

export interface SignInRequest {
  flow: Flow;
  returnTo: string;
  /** Whether the user ticked "Keep me signed in". */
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
  /** Added when the browser leaves for the provider. */
  history?: RedirectHistory;
}

export interface Attempts {
  /** The attempts that are waiting for the provider's response, oldest first. */
  pending: Attempt[];
  /** What the last unfinished sign-in asked for, so that "Try again" keeps its deep link. */
  lastRequest?: SignInRequest;
}

const maxAgeMs = 60 * 60_000;

export function isExpired({ startedAt }: Attempt, now: number): boolean {
  return now - startedAt >= maxAgeMs;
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
    Number.isFinite(value.startedAt) &&
    (value.history === undefined || isRedirectHistory(value.history))
  );
}
