import { dirname } from 'node:path';
import {
  test as base,
  type PlaywrightTestArgs,
  type PlaywrightTestOptions,
  type PlaywrightWorkerArgs,
  type PlaywrightWorkerOptions,
  type TestType,
} from '@playwright/test';
import { attachTrace } from './attach-trace.ts';
import { joinMock } from './join-mock.ts';
import { type Launchpath, type OpenSandbox, openSandbox, type SharedMock } from './launchpath.ts';
import { type LaunchpathOptions, readTarget } from './options.ts';

export interface LaunchpathFixtures {
  launchpath: Launchpath;
}

/** For `defineConfig<LaunchpathConfig>()`. */
export interface LaunchpathConfig {
  launchpathOptions: LaunchpathOptions;
}

const START_MS = 60_000;

export const test: TestType<
  PlaywrightTestArgs & PlaywrightTestOptions & LaunchpathFixtures,
  PlaywrightWorkerArgs & PlaywrightWorkerOptions & LaunchpathConfig
> = base.extend<
  LaunchpathFixtures & { _launchpathSandbox: OpenSandbox },
  LaunchpathConfig & { _launchpathMock: SharedMock }
>({
  launchpathOptions: [{}, { scope: 'worker', option: true }],

  // This fixture is automatic, so that the mock is up for `beforeAll` too.
  _launchpathMock: [
    async ({ launchpathOptions }, use, { config }) => {
      const folder = config.configFile ? dirname(config.configFile) : process.cwd();
      // A worker's parent is the runner, which lasts as long as the run.
      await use(await joinMock(readTarget(launchpathOptions, process.env, folder), process.ppid));
    },
    { scope: 'worker', auto: true, timeout: START_MS, title: 'Launchpath' },
  ],

  _launchpathSandbox: [
    async ({ _launchpathMock }, use, testInfo) => {
      const sandbox = await openSandbox(_launchpathMock);
      await use(sandbox);
      if (testInfo.status === 'failed' || testInfo.status === 'timedOut')
        await attachTrace(sandbox.launchpath, testInfo);
      await sandbox.close();
    },
    { title: 'Launchpath sandbox' },
  ],

  launchpath: ({ _launchpathSandbox }, use) => use(_launchpathSandbox.launchpath),

  // The sandbox fixture is listed first, so that Playwright tears it down after the context's pages.
  context: async ({ _launchpathSandbox, context }, use) => {
    await _launchpathSandbox.adopt(context);
    await use(context);
  },

  // A cookie names the sandbox, because a header would also go to the app under test and to every other host.
  request: async ({ _launchpathSandbox, playwright, request }, use) => {
    const { cookies, origins } = await request.storageState();
    const storageState = { cookies: [...cookies, ..._launchpathSandbox.cookies], origins };
    const inSandbox = await playwright.request.newContext({ storageState });
    await use(inSandbox);
    await inSandbox.dispose();
  },
});
