import { AuthError } from '../auth-error.ts';
import { isText, quote } from '../json.ts';
import type { IdTokenClaims, Session } from '../session.ts';

/** The tokens as they were received. Nothing here has been verified yet. */
export interface Tokens {
  accessToken: string;
  idToken?: string;
  refreshToken?: string;
  expiresIn?: number;
}

type TokenFields = Partial<
  Record<'access_token' | 'token_type' | 'id_token' | 'refresh_token' | 'expires_in', unknown>
>;

const renewalLeadMs = 90_000;
const shortestRenewalGapMs = 1000;

/** RFC 6749 §4.2.2 and §5.1. */
export function readTokens(fields: TokenFields): Tokens {
  const { access_token, token_type, id_token, refresh_token } = fields;
  if (!isText(access_token)) throw missingField('access_token');
  if (!isText(token_type) || token_type.toLowerCase() !== 'bearer') {
    throw new AuthError(
      'bad-response',
      `The provider's token_type is ${quote(token_type)}; expected "Bearer".`,
    );
  }
  const expiresIn = Number(fields.expires_in);
  return {
    accessToken: access_token,
    idToken: isText(id_token) ? id_token : undefined,
    refreshToken: isText(refresh_token) ? refresh_token : undefined,
    expiresIn: Number.isFinite(expiresIn) && expiresIn > 0 ? expiresIn : undefined,
  };
}

export function missingField(name: string): AuthError {
  return new AuthError(
    'bad-response',
    `The provider's response has no ${name}. Check which flows and scopes it allows this app.`,
  );
}

/** Counts durations from now, so that a clock that is a little off does not shorten the session. */
export function lifetimeOf(tokens: Tokens, claims: IdTokenClaims): Pick<Session, 'renewAt' | 'expiresAt'> {
  const idTokenLife = claims.exp - claims.iat;
  const accessTokenLife = tokens.expiresIn ?? idTokenLife;
  const life = 1000 * (tokens.idToken ? Math.min(idTokenLife, accessTokenLife) : accessTokenLife);
  const now = Date.now();
  return {
    renewAt: now + Math.max(life - renewalLeadMs, life / 2, shortestRenewalGapMs),
    expiresAt: now + life,
  };
}
