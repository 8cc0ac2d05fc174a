// A form post leaves the page, so the login's progress is stored until the browser is back. It holds no secret.
import * as z from 'zod/mini';
import { storedRecord } from '../../auth/browser/stored-record.ts';
import { formPostCall } from './create-session.ts';
import { SESSION_REFUSED } from './failures.ts';
import { START, type LoginProgress } from './login-progress.ts';
import { accountSchema, type Authenticated, type Call, callSchema } from './messages.ts';

const stored = storedRecord(() => sessionStorage, 'launchpath.custom-login', 1);

const recordSchema = z.object({
  account: accountSchema,
  calls: z.array(callSchema),
  post: callSchema,
});

export function recordFormPost(login: Authenticated, calls: Call[]): void {
  const account = { user: login.user, apps: login.apps };
  try {
    stored.write({ account, calls, post: formPostCall(login) });
  } catch {
    // The post still starts the session. Only the list of calls is lost.
  }
}

export function forgetFormPost(): void {
  stored.remove();
}

/** The tenant redirects to `return_to_url` only once it has started a session. */
export function resumeLogin(returned: boolean): LoginProgress {
  const record = recordSchema.safeParse(stored.read()).data;
  if (!record) return START;
  const { account, calls, post } = record;
  if (!returned) return { ...START, calls: [...calls, post], failure: SESSION_REFUSED };
  const redirected = { ...post, status: 302, answer: `Location: ${location.href}` };
  return { stage: { name: 'signed-in', account }, calls: [...calls, redirected] };
}
