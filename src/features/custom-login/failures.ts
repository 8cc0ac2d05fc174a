import type { ControlError } from '../../../mock-idp/control/types.ts';

export interface Failure {
  title: string;
  message: string;
}

export const STATE_TOKEN_GONE = 'State token is invalid or expired';

/** The API's messages are terse. This says what each one means. */
const ADVICE = new Map([
  ['bad request', 'The tenant has no user by that name. Check its spelling.'],
  ['Authentication Failed: Invalid user credentials', 'That is not this user’s password.'],
  ['User is locked. Access is unauthorized', 'An admin locked the account, or too many failed attempts did.'],
  ['User is suspended. Access is unauthorized', 'An admin has to make the account active again.'],
  ['Password expired', 'The user needs a new password before they can log in.'],
  [
    'MFA is required but the user has not set up any factors',
    'The API cannot enrol a factor. The user can, on the tenant’s own sign-in page.',
  ],
  ['Failed authentication with this factor', 'The code is wrong or too old. Enter the current one.'],
  [STATE_TOKEN_GONE, 'The second factor has to follow the password within two minutes. Log in again.'],
]);

export function apiFailure(code: number, title: string): Failure {
  return {
    title,
    message: `The API answered ${code}. ${ADVICE.get(title) ?? 'Its answer is among the calls.'}`,
  };
}

export function mockFailure({ error, cause, fix = '' }: ControlError): Failure {
  return { title: error, message: `${cause} ${fix}` };
}

export const SESSION_REFUSED: Failure = {
  title: 'No session was started',
  message:
    'A session token works once, for two minutes, and by CORS only from an origin that the app server named. Log in again for a new one.',
};
