import { dirname } from 'node:path';
import {
  type BrowserContextOptions,
  test as base,
  type PlaywrightTestArgs,
  type PlaywrightTestOptions,
  type PlaywrightWorkerArgs,
  type PlaywrightWorkerOptions,
  type TestInfo,
  type TestType,
} from '@playwright/test';
import { DEFAULT_SANDBOX } from '../../core/sandbox/sandbox.ts';
import { attachTrace } from './attach-trace.ts';
import { joinMock } from './join-mock.ts';
import { type Launchpath, type OpenSandbox, openSandbox, type SharedMock } from './launchpath.ts';
import { type LaunchpathOptions, readTarget } from './options.ts';
import { createProxies, type Proxies } from './proxies.ts';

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
  LaunchpathFixtures & {
    _launchpathSandbox: () => Promise<OpenSandbox>;
    _combinedContextOptions: BrowserContextOptions;
  },
  LaunchpathConfig & { _launchpathMock: SharedMock; _launchpathProxies: Proxies }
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

  _launchpathProxies: [
    async ({ _launchpathMock }, use) => {
      const proxies = createProxies(_launchpathMock);
      await use(proxies);
      await proxies.close();
    },
    { scope: 'worker', box: true },
  ],

  // Every test reads the context options below, so the sandbox is made only when something asks for it.
  _launchpathSandbox: [
    async ({ _launchpathMock }, use, testInfo) => {
      let opened: Promise<OpenSandbox> | undefined;
      await use(() => (opened ??= openSandbox(_launchpathMock)));
      // Whoever asked for the sandbox has reported a failure to make it.
      const sandbox = await opened?.catch(() => undefined);
      if (sandbox && (testInfo.status === 'failed' || testInfo.status === 'timedOut'))
        await attachTrace(sandbox.launchpath, testInfo);
      await sandbox?.close();
    },
    { title: 'Launchpath sandbox' },
  ],

  // Playwright gives these options to every context that a test makes. Its public `proxy` fixture would not do:
  // `test.use({ proxy })` replaces an override of that one, and the mock's names would then reach the real host.
  _combinedContextOptions: [
    async (
      {
        _combinedContextOptions: options,
        _launchpathMock,
        _launchpathProxies,
        _launchpathSandbox,
        launchOptions,
      },
      use,
      testInfo,
    ) => {
      if (!_launchpathMock.needsProxy) return use(options);
      // A context from `beforeAll` outlives that hook's sandbox.
      const sandbox = isInBeforeAll(testInfo)
        ? DEFAULT_SANDBOX
        : (await _launchpathSandbox()).launchpath.sandbox;
      const own = options.proxy ?? launchOptions.proxy;
      await use({ ...options, ...(await _launchpathProxies.optionsFor(sandbox, own)) });
    },
    { scope: 'test', box: true },
  ],

  launchpath: async ({ _launchpathSandbox }, use) => use((await _launchpathSandbox()).launchpath),

  // The sandbox fixture is listed first, so that Playwright tears it down after the context's pages.
  context: async ({ _launchpathSandbox, context }, use) => {
    await (await _launchpathSandbox()).adopt(context);
    await use(context);
  },

  // A cookie names the sandbox, because a header would also go to the app under test and to every other host.
  request: async ({ _launchpathSandbox, playwright, request }, use) => {
    const { cookies, origins } = await request.storageState();
    const storageState = { cookies: [...cookies, ...(await _launchpathSandbox()).cookies], origins };
    const inSandbox = await playwright.request.newContext({ storageState });
    await use(inSandbox);
    await inSandbox.dispose();
  },
});

/** Playwright has no public way to tell. */
function isInBeforeAll(testInfo: TestInfo & { _currentHookType?(): string | undefined }): boolean {
  return testInfo._currentHookType?.() === 'beforeAll';
}
