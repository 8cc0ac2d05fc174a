// The stage that the login has reached, and the calls made so far.
import { apiFailure, type Failure, INVALID_STATE_TOKEN, SESSION_REFUSED } from './failures.ts';
import type { Account, Authenticated, Call, Challenge, Reply } from './messages.ts';

/** The device that was last sent a code or a push, and the API's message about that. */
export interface Pending {
  deviceId?: number;
  message: string;
}

export type Stage =
  | { name: 'credentials' }
  | { name: 'factor'; challenge: Challenge; pending?: Pending }
  | { name: 'token'; login: Authenticated }
  | { name: 'signed-in'; account: Account };

export interface LoginProgress {
  stage: Stage;
  calls: Call[];
  busy?: boolean;
  failure?: Failure;
}

export type LoginEvent =
  | { type: 'asked' }
  | { type: 'answered'; reply: Reply; deviceId?: number }
  | { type: 'push-ended'; reply: Reply }
  | { type: 'failed'; failure: Failure }
  | { type: 'token-posted'; call: Call }
  | { type: 'restarted' };

export const START: LoginProgress = { stage: { name: 'credentials' }, calls: [] };

export function advance({ stage, calls }: LoginProgress, event: LoginEvent): LoginProgress {
  switch (event.type) {
    case 'asked':
      return { stage, calls, busy: true };
    case 'answered':
      return {
        ...afterAnswer(stage, event.reply.outcome, event.deviceId),
        calls: [...calls, ...event.reply.calls],
      };
    case 'push-ended':
      return advance(
        { stage: stage.name === 'factor' ? { ...stage, pending: undefined } : stage, calls },
        { type: 'answered', reply: event.reply },
      );
    case 'failed':
      return { stage, calls, failure: event.failure };
    case 'token-posted':
      return { ...afterPost(stage, event.call), calls: [...calls, event.call] };
    case 'restarted':
      return START;
  }
}

function afterAnswer(
  stage: Stage,
  outcome: Reply['outcome'],
  deviceId?: number,
): Omit<LoginProgress, 'calls'> {
  switch (outcome.kind) {
    case 'authenticated':
      return { stage: { name: 'token', login: outcome } };
    case 'mfa':
      return { stage: { name: 'factor', challenge: outcome } };
    case 'pending':
      return {
        stage:
          stage.name === 'factor' ? { ...stage, pending: { deviceId, message: outcome.message } } : stage,
      };
    case 'refused':
      return {
        stage: outcome.reason === INVALID_STATE_TOKEN ? START.stage : stage,
        failure: apiFailure(outcome.code, outcome.message, outcome.reason),
      };
  }
}

function afterPost(stage: Stage, { status }: Call): Omit<LoginProgress, 'calls'> {
  if (stage.name !== 'token' || status !== 200) return { stage: START.stage, failure: SESSION_REFUSED };
  return { stage: { name: 'signed-in', account: { user: stage.login.user, apps: stage.login.apps } } };
}
