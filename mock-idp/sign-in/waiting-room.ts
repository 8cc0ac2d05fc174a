import { requireApp } from '../core/directory/apps.ts';
import type { Route, TenantContext } from '../core/http/context.ts';
import { defineTable } from '../core/sandbox/table.ts';
import { randomText } from '../formats/random.ts';
import { type SignedIn, whoIsSignedIn } from './browser-session.ts';
import { askToSignIn, SIGN_IN_SECONDS, signInIsOver, type SignInRequest } from './sign-ins.ts';

export interface WaitingRoom<T> {
  /** Keeps the request, and sends the browser to sign in. */
  wait(context: TenantContext, request: T, signIn: Omit<SignInRequest, 'returnTo'>): Response;
  /** Where the browser comes back to. Add it to the protocol's routes. */
  route: Route;
}

/**
 * Where a protocol's checked request waits while the user signs in, so that the browser carries it only once.
 * `resume` answers it afterwards, at `<path>/<id>`.
 */
export function defineWaitingRoom<T>(
  path: string,
  resume: (context: TenantContext, request: T, signedIn: SignedIn) => Response | Promise<Response>,
): WaitingRoom<T> {
  const waiting = defineTable<{ request: T; appId?: number; staleAuthentication?: string }>(
    `waiting ${path}`,
    SIGN_IN_SECONDS,
  );
  return {
    wait(context, request, signIn) {
      const id = randomText(22);
      waiting.put(context, id, {
        request,
        appId: signIn.appId,
        staleAuthentication: whoIsSignedIn(context)?.session.authentication,
      });
      return askToSignIn(context, { ...signIn, returnTo: `${context.base}${path}/${id}` });
    },
    route: {
      methods: ['GET'],
      path: `${path}/:id`,
      resolve(context) {
        const entry = waiting.take(context, context.segments.id);
        const signedIn = whoIsSignedIn(context);
        if (!entry || !signedIn || signedIn.session.authentication === entry.staleAuthentication)
          throw signInIsOver();
        // The request holds a copy of its app, which may have been removed since.
        if (entry.appId !== undefined) requireApp(context, String(entry.appId));
        return resume(context, entry.request, signedIn);
      },
    },
  };
}
