import { test as base, expect, faults } from '../../mock-idp/hosts/playwright/index.ts';
import { joinMock } from '../../mock-idp/hosts/playwright/join-mock.ts';
import { readTarget } from '../../mock-idp/hosts/playwright/options.ts';
import { keptOnLoopback } from './loopback.ts';
import { siteMock } from './site-mock.ts';

/**
 * Every spec's `test`. Each test gets a sandbox of its own at the project's mock, and fails on any
 * request that would leave loopback. On the static site, it starts with the worker installed.
 */
export const test = base.extend({
  launchpathOptions: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    ({}, use, { project }) => use({ url: project.use.baseURL }),
    { scope: 'worker' },
  ],
  _launchpathMock: [
    async ({ launchpathOptions }, use, { project }) =>
      use(
        project.name === 'site'
          ? siteMock(project.use.baseURL!)
          : await joinMock(readTarget(launchpathOptions, process.env, process.cwd()), process.ppid),
      ),
    { scope: 'worker', auto: true, timeout: 60_000 },
  ],
  context: ({ context }, use) => keptOnLoopback(context, () => use(context)),
  page: async ({ page, _launchpathMock }, use) => {
    await _launchpathMock.enter?.(page);
    await use(page);
  },
});

export { expect, faults };
