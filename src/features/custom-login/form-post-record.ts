// A form post leaves the page. This keeps the walk, which holds no secret, until the browser is back.
import * as z from 'zod/mini';
import { formPostCall } from './create-session.ts';
import { SESSION_REFUSED } from './failures.ts';
import { accountSchema, type Authenticated, type Call, callSchema } from './messages.ts';
import { START, type Walk } from './walk.ts';

const KEY = 'launchpath.custom-login';

const recordSchema = z.object({
  version: z.literal(1),
  account: accountSchema,
  calls: z.array(callSchema),
  post: callSchema,
});

export function recordFormPost(login: Authenticated, calls: Call[]): void {
  const account = { user: login.user, apps: login.apps };
  sessionStorage.setItem(KEY, JSON.stringify({ version: 1, account, calls, post: formPostCall(login) }));
}

export function forgetFormPost(): void {
  sessionStorage.removeItem(KEY);
}

/** The tenant redirects to `return_to_url` only once it has started a session. */
export function resumeWalk(returned: boolean): Walk {
  const record = readRecord();
  if (!record) return START;
  const { account, calls, post } = record;
  if (!returned) return { ...START, calls: [...calls, post], failure: SESSION_REFUSED };
  const redirected = { ...post, status: 302, answer: `Location: ${location.href}` };
  return { stage: { name: 'signed-in', account }, calls: [...calls, redirected] };
}

function readRecord(): z.infer<typeof recordSchema> | undefined {
  try {
    return recordSchema.parse(JSON.parse(sessionStorage.getItem(KEY) ?? ''));
  } catch {
    return undefined;
  }
}
