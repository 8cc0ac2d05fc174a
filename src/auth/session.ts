import { isFlow, type Flow } from './config.ts';
import { isObject, isOptionalText, isText, type JsonObject } from './json.ts';
import { isSignInHistory, type SignInHistory } from './sign-in-history.ts';

export interface IdTokenClaims extends JsonObject {
  iss: string;
  sub: string;
  iat: number;
  exp: number;
}

/** A verified sign-in. Its times are in milliseconds, by this device's clock. */
export interface Session {
  /** The `state` of the attempt that created the session. It stays the same through renewals. */
  id: string;
  /** Rises with each renewal, so that a tab can tell which of two copies is newer. */
  generation: number;
  flow: Flow;
  remember: boolean;
  idToken: string;
  accessToken: string;
  refreshToken?: string;
  claims: IdTokenClaims;
  userinfo?: JsonObject;
  /** Why the last response of the userinfo endpoint was not used. */
  userinfoProblem?: string;
  renewAt: number;
  expiresAt: number;
  /** What happened during the sign-in. A stored session may lack it. */
  history?: SignInHistory;
}

export function isNewerCopy(copy: Session, session: Session): boolean {
  return copy.id === session.id && copy.generation > session.generation;
}

export function isSession(value: unknown): value is Session {
  return (
    isObject(value) &&
    [value.id, value.idToken, value.accessToken].every(isText) &&
    [value.refreshToken, value.userinfoProblem].every(isOptionalText) &&
    [value.generation, value.renewAt, value.expiresAt].every(Number.isFinite) &&
    isFlow(value.flow) &&
    typeof value.remember === 'boolean' &&
    isClaims(value.claims) &&
    (value.userinfo === undefined || isObject(value.userinfo)) &&
    (value.history === undefined || isSignInHistory(value.history))
  );
}

function isClaims(value: unknown): value is IdTokenClaims {
  return (
    isObject(value) && [value.iss, value.sub].every(isText) && [value.iat, value.exp].every(Number.isFinite)
  );
}
