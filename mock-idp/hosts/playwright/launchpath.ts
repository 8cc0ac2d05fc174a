import type { APIRequestContext, BrowserContext, Cookie } from '@playwright/test';
import type { Control, InTenant, UserName } from '../../control/client.ts';
import { staleState } from '../../core/http/sandbox-choice.ts';
import { SANDBOX_HEADER } from '../../core/sandbox/sandbox-names.ts';
import { trackContexts } from './contexts.ts';
import { cookiesFor } from './cookies.ts';
import { type Sandboxes, trackSandboxes } from './sandboxes.ts';
import { sandboxOf, watchSaves } from './saved-state.ts';

/** One test's sandbox. */
export interface Launchpath extends Control {
  /** The mock's root, with no slash at the end. */
  readonly url: string;
  /** Puts a request in the sandbox, for a client that has neither its cookie nor one of its tokens. */
  readonly headers: Record<string, string>;
  /** Gives the test's browser context, or `context`, a session at the tenant, with no UI. */
  signIn(user: UserName, options?: InTenant & { context?: BrowserContext }): Promise<void>;
  /** Puts a context from `browser.newContext()` in the sandbox. */
  join(context: BrowserContext): Promise<void>;
}

/** The mock that all workers share. */
export interface SharedMock {
  url: string;
  /** Every address at which it answers: its root, each tenant's, and the shared hosts of its `domain`. */
  urls: string[];
  control: Control;
  /** Whether it has host names that a browser reaches only through a proxy. */
  needsProxy: boolean;
}

/** A test's sandbox as the fixtures see it. The sandbox is made only when something asks for it. */
export interface TestSandbox {
  /** Makes the test's sandbox start as a copy of `source`. It has no effect once that sandbox is made. */
  startFrom(source: string | undefined): void;
  open(): Promise<Launchpath>;
  /** Undefined if the sandbox was never asked for, or could not be made. */
  opened(): Promise<Launchpath | undefined>;
  /** Every sandbox that the test has made and not deleted. */
  all: Sandboxes['open'];
  /** Registers the test's own browser context, and puts it in the sandbox. */
  adopt(context: BrowserContext): Promise<void>;
  /** Takes any other context that the test makes. One with a saved state goes to a copy of that state's sandbox. */
  placeOther(context: BrowserContext): Promise<void>;
  /** Keeps the sandbox if this client's state is saved. */
  watch(request: APIRequestContext): void;
  /** Deletes the test's sandboxes, except those whose state was saved. */
  close(): Promise<void>;
}

const LATE_STATE =
  "The test's context has a saved sign-in, but the test's sandbox was made before that context and lacks it. Name the file in Playwright's storageState option.";

export function createTestSandbox(mock: SharedMock, warn: (text: string) => void): TestSandbox {
  const { url, urls } = mock;
  const sandboxes = trackSandboxes(mock.control, () => {
    const { title, cause, fix } = staleState();
    warn(`${title}, so the test starts with no session at the mock. ${cause} ${fix}`);
  });
  const contexts = trackContexts(urls, sandboxes.keep);
  // A test hook can sign in before the browser context exists, so its cookies wait here.
  const waiting: Cookie[] = [];
  let own: BrowserContext | undefined;
  let source: string | undefined;
  let opening: Promise<Launchpath> | undefined;

  async function make(): Promise<Launchpath> {
    const control = await sandboxes.startFrom(source);
    const join = (context: BrowserContext): Promise<void> => contexts.place(context, control.sandbox);
    return {
      ...control,
      url,
      headers: { [SANDBOX_HEADER]: control.sandbox },
      join,
      async signIn(user, { context = own, ...where } = {}) {
        const { name, value, url: origin } = await control.createSession(user, where);
        const session = cookiesFor(name, value, [origin]);
        if (!context) return void waiting.push(...session);
        await join(context);
        await context.addCookies(session);
      },
    };
  }
  const open = (): Promise<Launchpath> => (opening ??= make());

  function startFrom(saved: string | undefined): void {
    if (!opening) source = saved;
  }

  return {
    startFrom,
    open,
    // Whoever asked for the sandbox has reported a failure to make it.
    opened: async () => opening?.catch(() => undefined),
    all: sandboxes.open,
    async adopt(context) {
      if (context === own) return;
      own = context;
      const saved = sandboxOf(await context.cookies(), urls);
      startFrom(saved);
      if (saved !== undefined && saved !== source && !sandboxes.open.has(saved)) warn(LATE_STATE);
      await (await open()).join(context);
      await context.addCookies(waiting);
    },
    async placeOther(context) {
      const saved = sandboxOf(await context.cookies(), urls);
      if (saved === undefined) return mock.needsProxy ? (await open()).join(context) : undefined;
      const { sandbox } = sandboxes.open.get(saved) ?? (await sandboxes.startFrom(saved));
      await contexts.place(context, sandbox);
    },
    watch: (request) => void watchSaves(request, sandboxes.keep),
    close: () => contexts.release().finally(sandboxes.close),
  };
}
