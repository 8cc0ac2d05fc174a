import type { BrowserContext, Cookie } from '@playwright/test';
import type { Control, InTenant, UserName } from '../../control/client.ts';
import { SANDBOX_COOKIE, SANDBOX_HEADER } from '../../core/sandbox/sandbox-names.ts';
import { cookiesFor } from './cookies.ts';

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

/** What the fixtures need of a sandbox, beyond what a test does. */
export interface OpenSandbox {
  launchpath: Launchpath;
  cookies: Cookie[];
  /** Registers the test's own browser context, and gives it the sandbox's cookies. */
  adopt(context: BrowserContext): Promise<void>;
  /** Deletes the sandbox, and those that the test made from it. */
  close(): Promise<void>;
}

export async function openSandbox({ url, urls, control: shared }: SharedMock): Promise<OpenSandbox> {
  const open = new Set<Control>();
  const control = await createTracked(shared, open);
  const cookies = cookiesFor(SANDBOX_COOKIE, control.sandbox, urls);
  // A test hook can sign in before the browser context exists, so its cookies wait here.
  const waiting: Cookie[] = [];
  let own: BrowserContext | undefined;

  const launchpath: Launchpath = {
    ...control,
    url,
    headers: { [SANDBOX_HEADER]: control.sandbox },
    join: (context) => context.addCookies(cookies),
    async signIn(user, { context = own, ...where } = {}) {
      const { name, value, url: origin } = await control.createSession(user, where);
      const session = cookiesFor(name, value, [origin]);
      if (context) await context.addCookies([...cookies, ...session]);
      else waiting.push(...session);
    },
  };
  return {
    launchpath,
    cookies,
    async adopt(context) {
      own = context;
      await context.addCookies([...cookies, ...waiting]);
    },
    close: async () => void (await Promise.all([...open].map((each) => each.dispose()))),
  };
}

/** Creates a sandbox, and keeps it in the set `open` until it is deleted. */
async function createTracked(parent: Control, open: Set<Control>): Promise<Control> {
  const control = await parent.createSandbox();
  open.add(control);
  return {
    ...control,
    createSandbox: () => createTracked(parent, open),
    async dispose() {
      if (open.delete(control)) await control.dispose();
    },
  };
}
