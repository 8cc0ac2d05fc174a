import { isFlow, type Flow } from './config.ts';
import { isObject, isOptionalText, isText, type JsonObject } from './json.ts';

export interface IdTokenClaims extends JsonObject {
  iss: string;
  sub: string;
  iat: number;
  exp: number;
}

/** A verified sign-in. Its times are in milliseconds, by this device's clock. */
export interface Session {
  /** The spent `state` of the attempt that made it. Renewals keep it. */
  id: string;
  /** Rises with each renewal, so that of two copies the newer is known. */
  generation: number;
  flow: Flow;
  remember: boolean;
  idToken: string;
  accessToken: string;
  refreshToken?: string;
  claims: IdTokenClaims;
  userinfo?: JsonObject;
  /** Why the last call to the userinfo endpoint was of no use. */
  userinfoProblem?: string;
  renewAt: number;
  expiresAt: number;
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
    (value.userinfo === undefined || isObject(value.userinfo))
  );
}

function isClaims(value: unknown): value is IdTokenClaims {
  return (
    isObject(value) && [value.iss, value.sub].every(isText) && [value.iat, value.exp].every(Number.isFinite)
  );
}
