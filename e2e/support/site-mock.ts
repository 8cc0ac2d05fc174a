// On the static site the mock is inside the browser, so each context is a sandbox already.
import { type BrowserContext, expect, type Page } from '@playwright/test';
import { createControl } from '../../mock-idp/control/client.ts';

/** A tab whose requests the site's worker answers. It loads no portal, which keeps it cheap. */
export async function openWorkerTab(context: BrowserContext, root: string) {
  const tab = await context.newPage();
  await tab.goto(`${root}_mock/health`, { waitUntil: 'commit' });
  await tab.getByText('"ok"').or(tab.getByRole('alert')).waitFor();
  await expect(tab.getByText('"ok"')).toBeVisible();
  return tab;
}

/** `fetch`, as a script of the page calls it. */
export async function fetchIn(page: Page, request: Request) {
  const { url, method } = request;
  const init = { method, headers: [...request.headers], body: (await request.text()) || null };
  const { body, ...rest } = await page.evaluate(
    async ([url, init]) => {
      const response = await fetch(url, init);
      return { status: response.status, headers: [...response.headers], body: await response.text() };
    },
    [url, init] as const,
  );
  return new Response(body || null, rest);
}

/** What the kit's fixtures take for a server: the worker of the context that was last entered. */
export function siteMock(root: string) {
  let tab: Page | undefined;
  const control = createControl({
    url: root,
    fetch(request) {
      if (!tab) throw new Error('On the static site, the launchpath fixture needs a page or a context.');
      return fetchIn(tab, request);
    },
  });
  const ownSandbox = { ...control, dispose: async () => undefined };
  return {
    url: root.slice(0, -1),
    urls: [],
    control: { ...control, createSandbox: async () => ownSandbox },
    enter: async (context: BrowserContext) => void (tab = await openWorkerTab(context, root)),
  };
}
