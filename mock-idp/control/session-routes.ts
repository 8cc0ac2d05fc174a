// Starts and ends sessions directly, without going through a sign-in.
import { sessions } from '../core/directory/sessions.ts';
import type { Context, Route } from '../core/http/context.ts';
import { cookieName } from '../core/http/cookies.ts';
import { readInput } from '../core/http/input.ts';
import { json, reply } from '../core/http/replies.ts';
import { visitors } from '../demo-apps/app-session.ts';
import { cookieValue, SESSION_COOKIE, startSession } from '../sign-in/browser-session.ts';
import { checkStatus, recordSuccess } from '../sign-in/rules.ts';
import { asTenant, forUser, requireUser } from './input.ts';
import type { SessionCookie } from './types.ts';

function createSession(control: Context): Response {
  const input = readInput(control, forUser);
  const context = asTenant(control, input.tenant);
  const user = requireUser(context, input.user);
  checkStatus(context, user);
  recordSuccess(context, user);
  const { session } = startSession(context, user);
  const url = `${new URL(context.base).origin}/`;
  const cookie: SessionCookie = {
    name: cookieName(context, SESSION_COOKIE),
    value: cookieValue(session),
    url,
  };
  return json(control, cookie, 201);
}

function endSessions(context: Context): Response {
  sessions.clearEverywhere(context.sandbox);
  visitors.clearEverywhere(context.sandbox);
  return reply(context, 204, null);
}

export const sessionRoutes: Route<Context>[] = [
  { methods: ['POST'], path: '/sessions', resolve: createSession },
  { methods: ['DELETE'], path: '/sessions', resolve: endSessions },
];
