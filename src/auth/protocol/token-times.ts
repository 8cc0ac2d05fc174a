import { AuthError } from '../auth-error.ts';
import type { IdTokenClaims } from '../session.ts';

const leewaySeconds = {
  afterExpiry: 60,
  beforeIssue: 5 * 60,
  // This limit is wider because some providers date their tokens five minutes back.
  afterIssue: 10 * 60,
};

/** The token has only just been issued, so a time far from now suggests that a clock is wrong. */
export function checkTimes({ exp, iat, nbf }: IdTokenClaims): void {
  const now = Date.now() / 1000;
  if (now > exp + leewaySeconds.afterExpiry) throw clockError('expired (exp)', exp);
  if (now < iat - leewaySeconds.beforeIssue) throw clockError('was issued in the future (iat),', iat);
  if (typeof nbf === 'number' && now < nbf - leewaySeconds.beforeIssue) {
    throw clockError('only becomes valid (nbf)', nbf);
  }
}

export function checkJustIssued({ iat }: IdTokenClaims): void {
  if (Date.now() / 1000 > iat + leewaySeconds.afterIssue)
    throw clockError('was issued too long ago (iat),', iat);
}

function clockError(problem: string, seconds: number): AuthError {
  return new AuthError(
    'clock',
    `The ID token ${problem} at ${new Date(seconds * 1000).toUTCString()}, and this device's clock reads ${new Date().toUTCString()}. If that is wrong, correct the device's date and time; if it is right, the fault is at the provider.`,
  );
}
