import { test as base, expect } from '@playwright/test';

const LOOPBACK = /^(localhost|.+\.localhost|127(\.\d+){3}|\[::1\])$/;
const leavesLoopback = (url: URL) => url.protocol.startsWith('http') && !LOOPBACK.test(url.hostname);

/** Every spec's `test`: it stops any request that would leave loopback, and fails on it. */
export const test = base.extend({
  context: async ({ context }, use) => {
    const outside: string[] = [];
    context.on('request', (request) => {
      if (leavesLoopback(new URL(request.url()))) outside.push(request.url());
    });
    await context.route(leavesLoopback, (route) => route.abort());
    await use(context);
    expect(outside, 'requests that left loopback').toEqual([]);
  },
});

export { expect };
