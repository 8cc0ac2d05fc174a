import { type BrowserContext, expect } from '@playwright/test';

const LOOPBACK = /^(localhost|.+\.localhost|127(\.\d+){3}|\[::1\])$/;
const leavesLoopback = (url: URL) => url.protocol.startsWith('http') && !LOOPBACK.test(url.hostname);

/** Stops every request that would leave loopback while `run` lasts, and fails if there was one. */
export async function keptOnLoopback(context: BrowserContext, run: () => Promise<void>) {
  const outside: string[] = [];
  context.on('request', (request) => {
    if (leavesLoopback(new URL(request.url()))) outside.push(request.url());
  });
  await context.route(leavesLoopback, (route) => route.abort());
  await run();
  expect(outside, 'requests that left loopback').toEqual([]);
}
