// What the fixture needs of Playwright and has no public way to get.
import type { BrowserContext, PlaywrightWorkerArgs, TestInfo } from '@playwright/test';

interface PrivateTestInfo extends TestInfo {
  _currentHookType?(): string | undefined;
  _timeoutManager?: { _running?: { runnable?: { fixture?: { title?: string } } } };
}

interface Listener {
  runAfterCreateBrowserContext(context: BrowserContext): Promise<void>;
}

type PrivatePlaywright = PlaywrightWorkerArgs['playwright'] & {
  _instrumentation?: { addListener(listener: Listener): void; removeListener(listener: Listener): void };
};

export function isInBeforeAll(testInfo: PrivateTestInfo): boolean {
  return testInfo._currentHookType?.() === 'beforeAll';
}

/** Whether the code that runs now is a fixture named `context` or `page`, whoever defined it. */
export function isInContextFixture(testInfo: PrivateTestInfo): boolean {
  return /^(context|page)$/.test(testInfo._timeoutManager?._running?.runnable?.fixture?.title ?? '');
}

/** Calls `prepare` for each new browser context before its maker gets it. Gives a function that stops this. */
export function onNewContext(
  playwright: PrivatePlaywright,
  prepare: (context: BrowserContext) => Promise<void>,
): () => void {
  const listener = { runAfterCreateBrowserContext: prepare };
  playwright._instrumentation?.addListener(listener);
  return () => playwright._instrumentation?.removeListener(listener);
}
