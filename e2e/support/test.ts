import { test as base, expect, faults } from '../../mock-idp/hosts/playwright/index.ts';

const LOOPBACK = /^(localhost|.+\.localhost|127(\.\d+){3}|\[::1\])$/;
const leavesLoopback = (url: URL) => url.protocol.startsWith('http') && !LOOPBACK.test(url.hostname);

/**
 * Every spec's `test`. Each test gets a sandbox of its own at the project's mock, and fails on any
 * request that would leave loopback.
 */
export const test = base.extend({
  launchpathOptions: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    ({}, use, { project }) => use({ url: project.use.baseURL }),
    { scope: 'worker' },
  ],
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

export { expect, faults };
