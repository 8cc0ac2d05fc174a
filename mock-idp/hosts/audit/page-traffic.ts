// Follows a tab's requests, to tell when a sign-in has come to rest and whether the app failed to answer.
import type { Request, Response, Page as Tab } from '@playwright/test';
import { type AuditedMock, mayVisit } from './audited-mock.ts';
import { withoutQuery, MAX_SIGN_INS, type Stop, stops } from './driver.ts';
import type { AuditOptions } from './result.ts';

/** What has happened in a tab since a URL was opened. */
export interface Traffic {
  /** The last navigation. Its status is 0 until it is answered. */
  document: { url: URL; method: string; status: number };
  /** How often the tab went from the app to the provider. */
  signIns: number;
  /** The requests that have no answer yet, each with the time at which it was sent. */
  pending: Map<Request, number>;
  /** The calls of scripts whose connection failed. */
  dropped: Request[];
  /** The hosts that the page asked for, and that the audit blocked. */
  blocked: Set<string>;
  activeAt: number;
  /** The longest time in which nothing happened, before the page did something of its own accord. */
  longestLullMs: number;
  stop?: Stop;
  /** Records that the page did something. */
  touch(): void;
  end(): void;
}

export const isCall = (request: Request): boolean => ['xhr', 'fetch'].includes(request.resourceType());
export const keyOf = (request: Request): string =>
  `${request.method()} ${withoutQuery(new URL(request.url()))}`;

export function watchTraffic(tab: Tab, start: URL, mock: AuditedMock, options: AuditOptions): Traffic {
  const called = new Set<string>();
  let wasAtProvider = false;
  const traffic: Traffic = {
    document: { url: start, method: 'GET', status: 0 },
    signIns: 0,
    pending: new Map(),
    dropped: [],
    blocked: new Set(),
    activeAt: performance.now(),
    longestLullMs: 0,
    touch() {
      const now = performance.now();
      traffic.longestLullMs = Math.max(traffic.longestLullMs, now - traffic.activeAt);
      traffic.activeAt = now;
    },
    end() {
      tab.off('request', onRequest).off('response', onResponse);
      tab.off('requestfinished', onFinished).off('requestfailed', onFailed);
    },
  };
  const isNavigation = (request: Request): boolean =>
    request.isNavigationRequest() && request.frame() === tab.mainFrame();

  function onRequest(request: Request): void {
    const url = new URL(request.url());
    if (!/^https?:$/.test(url.protocol)) return;
    if (!mayVisit(mock, options, url)) {
      if (isNavigation(request)) traffic.stop ??= stops.outside(url);
      else traffic.blocked.add(url.hostname);
      return;
    }
    if (isCall(request)) {
      // A page that polls would never come to rest.
      if (called.has(keyOf(request)) && !mock.isProvider(url)) return;
      called.add(keyOf(request));
    } else if (!['document', 'script'].includes(request.resourceType())) return;
    traffic.touch();
    if (isNavigation(request)) navigate(url, request.method());
    traffic.pending.set(request, performance.now());
  }

  function navigate(url: URL, method: string): void {
    traffic.document = { url, method, status: 0 };
    traffic.pending.clear();
    called.clear();
    const atProvider = mock.isProvider(url);
    if (atProvider && !wasAtProvider && ++traffic.signIns > MAX_SIGN_INS) traffic.stop ??= stops.restarts();
    wasAtProvider = atProvider;
  }

  function onResponse(response: Response): void {
    const request = response.request();
    if (isNavigation(request) && traffic.pending.has(request)) traffic.document.status = response.status();
    // A call's body may be a stream with no end.
    if (isCall(request)) onFinished(request);
  }

  function onFinished(request: Request): void {
    // Time spent waiting for an answer does not count as a lull.
    if (traffic.pending.delete(request)) traffic.activeAt = performance.now();
  }

  function onFailed(request: Request): void {
    if (!traffic.pending.has(request)) return;
    onFinished(request);
    const error = request.failure()?.errorText ?? '';
    const url = new URL(request.url());
    if (!isNavigation(request)) {
      if (isCall(request) && /CONNECTION|EMPTY_RESPONSE/.test(error)) traffic.dropped.push(request);
    } else if (error.includes('TOO_MANY_REDIRECTS')) traffic.stop ??= stops.redirects(url);
    // These two mean that another navigation took over, and that an error status came without a body.
    else if (!/ABORTED|HTTP_RESPONSE_CODE_FAILURE/.test(error)) traffic.stop ??= stops.noAnswer(url, error);
  }

  tab.on('request', onRequest).on('response', onResponse);
  tab.on('requestfinished', onFinished).on('requestfailed', onFailed);
  return traffic;
}
