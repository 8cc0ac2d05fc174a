// The stage that the login has reached, and the calls made so far.
import { apiFailure, type Failure, INVALID_STATE_TOKEN, SESSION_REFUSED } from './failures.ts';
import type { Account, Authenticated, Call, Challenge, Reply } from './messages.ts';

export type Stage =
  | { name: 'credentials' }
  | { name: 'factor'; challenge: Challenge; pending?: string }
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
  | { type: 'answered'; reply: Reply }
  | { type: 'failed'; failure: Failure }
  | { type: 'token-posted'; call: Call }
  | { type: 'restarted' };

export const START: LoginProgress = { stage: { name: 'credentials' }, calls: [] };

export function advance({ stage, calls }: LoginProgress, event: LoginEvent): LoginProgress {
  switch (event.type) {
    case 'asked':
      return { stage, calls, busy: true };
    case 'answered':
      return { ...afterAnswer(stage, event.reply.outcome), calls: [...calls, ...event.reply.calls] };
    case 'failed':
      return { stage, calls, failure: event.failure };
    case 'token-posted':
      return { ...afterPost(stage, event.call), calls: [...calls, event.call] };
    case 'restarted':
      return START;
  }
}

function afterAnswer(stage: Stage, outcome: Reply['outcome']): Omit<LoginProgress, 'calls'> {
  switch (outcome.kind) {
    case 'authenticated':
      return { stage: { name: 'token', login: outcome } };
    case 'mfa':
      return { stage: { name: 'factor', challenge: outcome } };
    case 'pending':
      return { stage: stage.name === 'factor' ? { ...stage, pending: outcome.message } : stage };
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
