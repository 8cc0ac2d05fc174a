import { type BrowserContext, expect, test } from '@playwright/test';

// The project `site` maps plain.test to localhost.
const LOOPBACK = /^(localhost|.+\.localhost|plain\.test|127(\.\d+){3}|\[::1\])$/;
const leavesLoopback = (url: URL) => url.protocol.startsWith('http') && !LOOPBACK.test(url.hostname);

/** Stops every request that would leave loopback while `run` lasts, and fails if there was one. */
export async function keptOnLoopback(context: BrowserContext, run: () => Promise<void>) {
  const outside: string[] = [];
  context.on('request', (request) => {
    if (leavesLoopback(new URL(request.url()))) outside.push(request.url());
  });
  // While a route is set, Playwright hides a service worker's redirects. That project's resolver stops them.
  if (test.info().project.name !== 'site') await context.route(leavesLoopback, (route) => route.abort());
  await run();
  expect(outside, 'requests that left loopback').toEqual([]);
}
