// Drives Chromium, for an app that signs in by script. Such a page never says that it is done, so the driver waits
// until nothing has happened for a while.
import { setTimeout as pause } from 'node:timers/promises';
import type { Request, Page as Tab } from '@playwright/test';
import type { AuditedMock } from './audited-mock.ts';
import {
  chooseButton,
  DEFAULT_TIMEOUT_MS,
  type Driver,
  type Page,
  squeeze,
  type Stop,
  stoppedAt,
  stops,
  type Visitor,
} from './driver.ts';
import { launchBrowser } from './launch-browser.ts';
import { isCall, keyOf, type Traffic, watchTraffic } from './page-traffic.ts';
import type { AuditOptions } from './result.ts';

const POLL_MS = 60;
/** How long nothing may happen on a page that has what the driver waits for. */
const ARRIVED_MS = 250;
/** The least time for which a page has to stay signed out before that counts as a refusal. */
const REFUSED_MS = 600;
const BUTTONS = 'a, button, input[type=submit], input[type=button], [role=button], [role=link]';

/** How the app behaved in the sign-ins that worked. */
interface AppTiming {
  /** The longest time for which it did nothing on its way to the signed-in page. */
  lullMs: number;
  /** The calls that get no answer even then, such as a long poll. */
  unanswered: Set<string>;
}

export async function browserDriver(mock: AuditedMock, options: AuditOptions): Promise<Driver> {
  const browser = await launchBrowser(mock, options);
  const timing: AppTiming = { lullMs: 0, unanswered: new Set() };
  return {
    async newVisitor(cookies) {
      // An app or a mock in development often has a self-signed certificate.
      const context = await browser.newContext({ ignoreHTTPSErrors: true, serviceWorkers: 'block' });
      await context.addCookies(cookies);
      return browserVisitor(await context.newPage(), mock, options, timing);
    },
    close: () => browser.close(),
  };
}

function browserVisitor(tab: Tab, mock: AuditedMock, options: AuditOptions, timing: AppTiming): Visitor {
  const { timeoutMs = DEFAULT_TIMEOUT_MS } = options;
  let traffic: Traffic | undefined;
  tab.setDefaultTimeout(timeoutMs);

  /** Gives undefined if the page is just being replaced, or if its scripts never yield. */
  async function look({ document, blocked }: Traffic): Promise<Page | undefined> {
    const seen = await Promise.race([
      tab.evaluate(readPage, BUTTONS).catch(() => undefined),
      pause(timeoutMs, undefined, { ref: false }),
    ]);
    if (!seen) return undefined;
    // For an error status without a body, Chromium shows a page of its own.
    if (!seen.href.startsWith('http')) return { ...stoppedAt(document.url), ...document };
    const url = new URL(seen.href);
    const text = squeeze(seen.text);
    const signedIn = !mock.isProvider(url) && text.includes(squeeze(options.expect));
    const buttons = seen.buttons.map(squeeze);
    return {
      ...document,
      url,
      text,
      signedIn,
      inputs: seen.inputs,
      buttons,
      hasScripts: true,
      blocked: [...blocked],
    };
  }

  /** Waits until the page is at rest. With `click`, a page that has that button is at rest too. */
  async function settle(watched: Traffic, patient = false, click?: string): Promise<Page> {
    const isExpected = (request: Request): boolean => !timing.unanswered.has(keyOf(request));
    const stop = (reason: Stop): Page => stoppedAt(watched.document.url, reason);
    const deadline = performance.now() + 6 * timeoutMs;
    let wasSignedIn = false;
    for (; performance.now() < deadline; await pause(POLL_MS)) {
      if (watched.stop) return stop(watched.stop);
      const lookedAt = performance.now();
      const page = [...watched.pending.keys()].every(isCall) ? await look(watched) : undefined;
      if (page && page.signedIn !== wasSignedIn) {
        wasSignedIn = page.signedIn;
        watched.touch();
      }
      const hasArrived = page !== undefined && isDestination(page, click);
      const awaited = [...watched.pending].find(
        ([request]) =>
          !isCall(request) || mock.isProvider(new URL(request.url())) || (!hasArrived && isExpected(request)),
      );
      if (awaited) {
        const [request, sentAt] = awaited;
        if (lookedAt - sentAt > timeoutMs) return stop(stops.timeout(new URL(request.url()), timeoutMs));
        continue;
      }
      const quietMs = hasArrived ? ARRIVED_MS : refusalMs(patient);
      if (!page || watched.stop || lookedAt - watched.activeAt < quietMs) continue;

      if (page.signedIn && patient) learn(watched);
      const dropped = hasArrived ? undefined : watched.dropped.find(isExpected);
      return dropped ? stop(stops.noAnswer(new URL(dropped.url()), 'the connection failed')) : page;
    }
    return stop(stops.noAnswer(watched.document.url, 'the page never came to rest'));
  }

  /** Whether the page is signed in, has the button to click, or is the provider's form or refusal. */
  function isDestination({ signedIn, buttons, url, inputs, status }: Page, click?: string): boolean {
    const hasButton = click !== undefined && chooseButton(buttons, click) >= 0;
    return signedIn || hasButton || (mock.isProvider(url) && (inputs.length > 0 || status >= 400));
  }

  /** How long a signed-out page has to stay quiet before that counts as a refusal. */
  function refusalMs(patient: boolean): number {
    const usual = Math.min(timeoutMs, Math.max(REFUSED_MS, 2 * timing.lullMs));
    return patient ? Math.max(usual, timeoutMs / 2) : usual;
  }

  function learn({ longestLullMs, pending, dropped }: Traffic): void {
    timing.lullMs = Math.max(timing.lullMs, longestLullMs);
    for (const request of [...pending.keys(), ...dropped]) timing.unanswered.add(keyOf(request));
  }

  /** Runs one of the driver's own actions. The time that it takes does not count as a lull of the app. */
  async function act(watched: Traffic, action: () => Promise<void>): Promise<void> {
    const { longestLullMs } = watched;
    await action();
    Object.assign(watched, { longestLullMs, activeAt: performance.now() });
  }

  return {
    async open(url, { click, patient } = {}) {
      traffic?.end();
      // This ends whatever the last page is doing, and makes a URL with a fragment load afresh.
      if (traffic) await tab.goto('about:blank').catch(() => {});
      const watched = (traffic = watchTraffic(tab, new URL(url), mock, options));
      // If this fails, the traffic says why.
      await tab.goto(url, { waitUntil: 'commit' }).catch(() => {});
      if (click === undefined) return settle(watched, patient);

      const page = await settle(watched, true, click);
      const index = chooseButton(page.buttons, click);
      if (page.stop || page.signedIn || mock.isProvider(page.url)) return page;
      if (index < 0) return watched.signIns > 0 ? page : { ...page, stop: stops.noButton(page.url, click) };
      await act(watched, () => tab.locator(BUTTONS).nth(index).click({ noWaitAfter: true }));
      return settle(watched, patient);
    },
    async submit(input, value, { patient } = {}) {
      if (!traffic) throw new Error('No page is open.');
      const field = tab.locator(`input[name="${input}"]:not([type=hidden])`);
      await act(traffic, () => field.fill(value).then(() => field.press('Enter', { noWaitAfter: true })));
      return settle(traffic, patient);
    },
    close: () => tab.context().close(),
  };
}

/** This runs in the page. A button that cannot be seen has no text, so that it is never chosen. */
function readPage(selector: string): { href: string; text: string; inputs: string[]; buttons: string[] } {
  const labelOf = (element: HTMLElement): string =>
    element.innerText || element.ariaLabel || element.getAttribute('value') || '';
  const inputs = document.querySelectorAll<HTMLInputElement>('form input[name]:not([type=hidden])');
  return {
    href: location.href,
    text: document.body?.innerText ?? '',
    inputs: [...inputs].map(({ name }) => name),
    buttons: [...document.querySelectorAll<HTMLElement>(selector)].map((element) =>
      element.checkVisibility() ? labelOf(element) : '',
    ),
  };
}
