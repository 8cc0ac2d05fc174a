// Puts browser contexts in a test's sandboxes.
import type { BrowserContext, Route } from '@playwright/test';
import { SANDBOX_COOKIE, SANDBOX_HEADER } from '../../core/sandbox/sandbox-names.ts';
import { cookiesFor } from './cookies.ts';
import { sandboxOf, watchSaves } from './saved-state.ts';

export interface Contexts {
  place(context: BrowserContext, sandbox: string): Promise<void>;
  /** Undoes what would break a context that outlives the test. */
  release(): Promise<void>;
}

/** `urls` starts with the mock's root. `keep` is called when a context's state is saved. */
export function trackContexts(urls: string[], keep: (sandbox: string) => boolean): Contexts {
  const places = new Map<BrowserContext, string>();
  const cleanUps: (() => unknown)[] = [];
  // The root is left out, because the app under test may share it.
  const isTenantUrl = ({ href }: URL): boolean => urls.slice(1).some((url) => href.startsWith(`${url}/`));

  /**
   * A saved token names the sandbox that issued it, and a script's call to another origin has no cookie. The header
   * leads such a call to the test's copy.
   */
  async function followSavedTokens(context: BrowserContext): Promise<void> {
    const nameSandbox = (route: Route): Promise<void> => {
      const request = route.request();
      if (!['fetch', 'xhr'].includes(request.resourceType())) return route.fallback();
      const header = { [SANDBOX_HEADER.toLowerCase()]: places.get(context) ?? '' };
      return route.fallback({ headers: { ...header, ...request.headers() } });
    };
    await context.route(isTenantUrl, nameSandbox);
    const saved = (await context.cookies()).filter(({ name }) => name === SANDBOX_COOKIE);
    const restore = async (): Promise<void> => {
      await context.unroute(isTenantUrl, nameSandbox);
      await context.clearCookies({ name: SANDBOX_COOKIE });
      await context.addCookies(saved);
    };
    let isOpen = true;
    context.once('close', () => (isOpen = false));
    cleanUps.push(() => isOpen && restore());
  }

  return {
    async place(context, sandbox) {
      const isNew = !places.has(context);
      places.set(context, sandbox);
      if (isNew) {
        cleanUps.push(watchSaves(context, keep), watchSaves(context.request, keep));
        const source = sandboxOf(await context.cookies(), urls);
        if (source !== undefined && source !== sandbox) await followSavedTokens(context);
      }
      await context.addCookies(cookiesFor(SANDBOX_COOKIE, sandbox, urls));
    },
    release: async () => void (await Promise.all(cleanUps.map((cleanUp) => cleanUp()))),
  };
}
