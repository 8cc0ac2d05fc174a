import { dirname } from 'node:path';
import {
  type BrowserContextOptions,
  test as base,
  type PlaywrightTestArgs,
  type PlaywrightTestOptions,
  type PlaywrightWorkerArgs,
  type PlaywrightWorkerOptions,
  type TestType,
} from '@playwright/test';
import { SANDBOX_COOKIE } from '../../core/sandbox/sandbox-names.ts';
import { DEFAULT_SANDBOX } from '../../core/sandbox/sandbox.ts';
import { cookiesFor } from './cookies.ts';
import { joinMock } from './join-mock.ts';
import { createTestSandbox, type Launchpath, type SharedMock, type TestSandbox } from './launchpath.ts';
import { type LaunchpathOptions, readTarget, readUnmetFaults, type UnmetFaults } from './options.ts';
import { isInBeforeAll, isInContextFixture, onNewContext } from './private-names.ts';
import { createProxies, type Proxies } from './proxies.ts';
import { startReport } from './report.ts';
import { cookiesIn, sandboxOf } from './saved-state.ts';

export interface LaunchpathFixtures {
  launchpath: Launchpath;
  /** For `test.use`. The default is `launchpathOptions.unmetFaults`. */
  unmetFaults: UnmetFaults | undefined;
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
    _launchpathSandbox: TestSandbox;
    _combinedContextOptions: BrowserContextOptions;
  },
  LaunchpathConfig & { _launchpathMock: SharedMock; _launchpathProxies: Proxies }
>({
  launchpathOptions: [{}, { scope: 'worker', option: true }],
  unmetFaults: [({ launchpathOptions }, use) => use(launchpathOptions.unmetFaults), { option: true }],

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

  _launchpathSandbox: [
    async ({ _launchpathMock, unmetFaults }, use, testInfo) => {
      const mode = readUnmetFaults(unmetFaults);
      const report = await startReport(_launchpathMock, testInfo);
      const sandbox = createTestSandbox(_launchpathMock, report.warn);
      await use(sandbox);
      await report.finish(sandbox, mode).finally(sandbox.close);
    },
    { title: 'Launchpath sandbox' },
  ],

  // Playwright gives these options to every context that a test makes. Its public `proxy` fixture would not do:
  // `test.use({ proxy })` replaces an override of that one, and the mock's names would then reach the real host.
  // Every test reads them first, so the sandbox also learns here of a saved state, and outlasts all contexts.
  _combinedContextOptions: [
    async (
      {
        _combinedContextOptions: options,
        _launchpathMock,
        _launchpathProxies,
        _launchpathSandbox: sandbox,
        launchOptions,
        playwright,
      },
      use,
      testInfo,
    ) => {
      const { needsProxy, urls } = _launchpathMock;
      const viaProxy = async (name: string): Promise<BrowserContextOptions> => ({
        ...options,
        ...(await _launchpathProxies.optionsFor(name, options.proxy ?? launchOptions.proxy)),
      });
      // A context from `beforeAll` outlives that hook's sandbox.
      if (isInBeforeAll(testInfo)) return use(needsProxy ? await viaProxy(DEFAULT_SANDBOX) : options);
      sandbox.startFrom(sandboxOf(await cookiesIn(options.storageState), urls));
      const combined = needsProxy ? await viaProxy((await sandbox.open()).sandbox) : options;
      // After `mergeTests`, another `context` fixture may stand in place of the one below.
      const stop = onNewContext(playwright, (context) =>
        isInContextFixture(testInfo) ? sandbox.adopt(context) : sandbox.placeOther(context),
      );
      await use(combined);
      stop();
    },
    { scope: 'test', box: true },
  ],

  launchpath: async ({ _launchpathSandbox }, use) => use(await _launchpathSandbox.open()),

  context: async ({ _launchpathSandbox, context }, use) => {
    await _launchpathSandbox.adopt(context);
    await use(context);
  },

  // Another `context` fixture may hand out a context that is older than the test.
  page: async ({ _launchpathSandbox, page }, use) => {
    await _launchpathSandbox.adopt(page.context());
    await use(page);
  },

  // A cookie names the sandbox, because a header would also go to the app under test and to every other host.
  request: async ({ _launchpathMock, _launchpathSandbox, playwright, request }, use) => {
    const { cookies, origins } = await request.storageState();
    const named = cookiesFor(SANDBOX_COOKIE, (await _launchpathSandbox.open()).sandbox, _launchpathMock.urls);
    const inSandbox = await playwright.request.newContext({
      storageState: { cookies: [...cookies, ...named], origins },
    });
    _launchpathSandbox.watch(inSandbox);
    await use(inSandbox);
    await inSandbox.dispose();
  },
});
