import type { ControlError } from '../../../mock-idp/control/types.ts';

export interface Failure {
  title: string;
  message: string;
}

export const INVALID_STATE_TOKEN = 'api-invalid-state-token';

/** The API's messages are terse. This table explains each refusal, by its reason. */
const ADVICE = new Map([
  ['unknown-user', 'The tenant has no user by that name. Check its spelling.'],
  ['wrong-password', 'That is not this user’s password.'],
  ['locked', 'An admin locked the account, or too many failed attempts did.'],
  ['suspended', 'An admin has to make the account active again.'],
  ['password-expired', 'The user needs a new password before they can log in.'],
  ['no-factor', 'The API cannot enrol a factor. The user can, on the tenant’s own sign-in page.'],
  ['wrong-otp', 'The code is wrong or too old. Enter the current one.'],
  ['push-denied', 'The push was denied. Send another, or enter a code.'],
  ['push-timed-out', 'The push had no answer in time. Send another, or enter a code.'],
  [INVALID_STATE_TOKEN, 'The second factor has to follow the password within two minutes. Log in again.'],
]);

export function apiFailure(code: number, title: string, reason = ''): Failure {
  return {
    title,
    message: `The API answered ${code}. ${ADVICE.get(reason) ?? 'Its answer is among the calls.'}`,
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
