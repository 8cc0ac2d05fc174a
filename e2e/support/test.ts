import { test as base, expect } from '@playwright/test';

const LOOPBACK = /^(localhost|.+\.localhost|127(\.\d+){3}|\[::1\])$/;
const leavesLoopback = (url: URL) => url.protocol.startsWith('http') && !LOOPBACK.test(url.hostname);

/**
 * Every spec's `test`. Each test gets a sandbox of its own at the project's mock, and fails on any
 * request that would leave loopback.
 */
export const test = base.extend({
  context: async ({ context }, use, testInfo) => {
    const mockUrl = testInfo.project.use.baseURL!;
    const { id } = await (
      await context.request.post(`${mockUrl}/_mock/sandboxes`, { failOnStatusCode: true })
    ).json();
    await context.addCookies([{ name: 'launchpath_sandbox', value: id, url: mockUrl }]);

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
