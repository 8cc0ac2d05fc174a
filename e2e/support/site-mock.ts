// On the static site the mock is inside the browser, so each context is a sandbox already.
import { expect, type Page } from '@playwright/test';
import { createControl } from '../../mock-idp/control/client.ts';

/** Has the site's worker answer the tab's requests. It loads no portal, which keeps it cheap. */
async function reachWorker(tab: Page, root: string) {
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

/** What the kit's fixtures take for a server: the worker of the page that was last entered. */
export function siteMock(root: string) {
  let page: Page | undefined;
  // A tab of its own, since the test's may be between two documents.
  let controlTab: Promise<Page> | undefined;
  const control = createControl({
    url: root,
    async fetch(request) {
      if (!page) throw new Error('On the static site, the launchpath fixture needs the page fixture.');
      controlTab ??= page
        .context()
        .newPage()
        .then((tab) => reachWorker(tab, root));
      return fetchIn(await controlTab, request);
    },
  });
  const ownSandbox = { ...control, dispose: async () => undefined };
  return {
    url: root.slice(0, -1),
    urls: [],
    control: { ...control, createSandbox: async () => ownSandbox },
    async enter(entered: Page) {
      controlTab = undefined;
      page = await reachWorker(entered, root);
    },
  };
}
