// Starts a Chromium that reaches only the app and the mock.
import type { Browser, CDPSession } from '@playwright/test';
import { findBrowser } from '../proxy/find-browser.ts';
import { appHosts, type AuditedMock, LOOPBACK_NAMES, mayVisit } from './audited-mock.ts';
import { CannotAudit } from './cannot-audit.ts';
import { sendRequest } from './http-request.ts';
import type { AuditOptions } from './result.ts';

/** The part of the DevTools protocol's `Fetch.requestPaused` that is used here. */
interface PausedRequest {
  requestId: string;
  request: { url: string; method: string; headers: Record<string, string>; postData?: string };
}

export async function launchBrowser(mock: AuditedMock, options: AuditOptions): Promise<Browser> {
  const { chromium } = await import('@playwright/test').catch((cause: unknown) => {
    throw new CannotAudit(
      '--browser needs Playwright, which could not be loaded. Install it with "npm install --save-dev @playwright/test".',
      { cause },
    );
  });
  const names = [...LOOPBACK_NAMES, '*.localhost', new URL(mock.url).hostname, ...appHosts(options)];
  const known = names.map((name) => `EXCLUDE ${name.replace(/^\[|\]$/g, '')}`);
  const browser = await chromium.launch({
    executablePath: await findBrowser(process.env, { headless: true }),
    // These flags stop the traffic that `route` never sees, such as a preconnect or the browser's own calls.
    args: [
      `--host-resolver-rules=MAP * ~NOTFOUND, ${known.join(', ')}`,
      '--no-proxy-server',
      '--disable-gpu',
    ],
  });
  // A sign-in is a chain of redirects, and Playwright's own routes do not see redirects.
  const session = await browser.newBrowserCDPSession();
  session.on('Fetch.requestPaused', (paused) => {
    // The page may have been closed meanwhile.
    route(session, paused, mock, options).catch(() => {});
  });
  await session.send('Fetch.enable');
  return browser;
}

async function route(
  session: CDPSession,
  { requestId, request }: PausedRequest,
  mock: AuditedMock,
  options: AuditOptions,
): Promise<unknown> {
  const url = new URL(request.url);
  if (!mayVisit(mock, options, url))
    return session.send('Fetch.failRequest', { requestId, errorReason: 'BlockedByClient' });
  if (!mock.owns(url) || url.origin === new URL(mock.url).origin)
    return session.send('Fetch.continueRequest', { requestId });

  // The mock's other names, such as those under its domain, are in no DNS.
  const { method, headers, postData: body } = request;
  const answer = await sendRequest(mock, { url, method, headers, body }).catch(() => undefined);
  if (!answer) return session.send('Fetch.failRequest', { requestId, errorReason: 'ConnectionFailed' });
  return session.send('Fetch.fulfillRequest', {
    requestId,
    responseCode: answer.status,
    responseHeaders: Object.entries(answer.headers).flatMap(([name, values = []]) =>
      [values].flat().map((value) => ({ name, value })),
    ),
    body: answer.body.toString('base64'),
  });
}
