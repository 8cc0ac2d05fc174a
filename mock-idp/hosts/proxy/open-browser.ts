// Starts Chromium behind the proxy. No flag takes a proxy's password, so the DevTools protocol supplies it.
import { type ChildProcess, spawn } from 'node:child_process';
import { createHash, X509Certificate } from 'node:crypto';
import { Readable, Writable } from 'node:stream';
import * as z from 'zod';
import { DEFAULT_SANDBOX } from '../../core/sandbox/sandbox.ts';
import { endingOf } from './child-ending.ts';
import { findBrowser } from './find-browser.ts';
import type { RunningProxy } from './start-proxy.ts';
import { withProxy } from './with-proxy.ts';

const devToolsEvent = z.object({
  method: z.string().optional(),
  params: z
    .object({
      requestId: z.string().optional(),
      authChallenge: z.object({ source: z.string().optional() }).optional(),
      sessionId: z.string().optional(),
      targetInfo: z.object({ type: z.string(), targetId: z.string() }).optional(),
    })
    .default({}),
});

/** Opens `page`, and resolves once the browser has been closed. */
export async function openBrowser(page: string, mock: { url: string; state?: string }): Promise<void> {
  const browser = await findBrowser(process.env);
  await withProxy(mock, async (proxy, profile) => {
    const child = spawn(browser, flags(proxy, profile), {
      stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'],
    });
    let errors = '';
    child.stderr?.on('data', (chunk) => (errors = `${errors}${chunk}`.slice(-2000)));
    drive(child, proxy.secret, page);
    console.log(`Opening ${page} in ${browser}. Close the browser, or press Ctrl+C, to stop.`);
    let isStopped = false;
    // The child may be a script that passes no signal on to its browser. Chromium quits when its pipes close.
    const ending = await endingOf(child, (signal) => {
      if (isStopped) child.kill(signal);
      isStopped = true;
      for (const pipe of child.stdio.slice(2)) pipe?.destroy();
    });
    if (ending !== 0 && !isStopped) throw new Error(`${browser} ended with ${ending}.\n${errors}`.trim());
  });
}

function flags({ server, certificate }: RunningProxy, profile: string): string[] {
  const key = new X509Certificate(certificate).publicKey.export({ type: 'spki', format: 'der' });
  return [
    `--user-data-dir=${profile}`,
    `--proxy-server=${server}`,
    // This trusts the local certificate's key alone. Other sites' certificates are checked as usual.
    `--ignore-certificate-errors-spki-list=${createHash('sha256').update(key).digest('base64')}`,
    '--remote-debugging-pipe',
    '--no-first-run',
    '--no-default-browser-check',
    '--disable-background-networking',
    'about:blank',
  ];
}

/** Answers the proxy's challenges, and sends the first tab to `page`. A message is JSON that ends in a NUL. */
function drive({ stdio: [, , , input, output] }: ChildProcess, password: string, page: string): void {
  if (!(input instanceof Writable && output instanceof Readable)) return;
  let id = 0;
  let hasTab = false;
  const send = (method: string, params: object, sessionId?: string): void =>
    void input.write(`${JSON.stringify({ id: ++id, method, params, sessionId })}\0`);

  function receive(message: string): void {
    const { method, params } = devToolsEvent.parse(JSON.parse(message));
    const { requestId, authChallenge, targetInfo, sessionId } = params;
    if (method === 'Fetch.requestPaused') send('Fetch.continueRequest', { requestId });
    else if (method === 'Fetch.authRequired') {
      const authChallengeResponse =
        authChallenge?.source === 'Proxy'
          ? { response: 'ProvideCredentials', username: DEFAULT_SANDBOX, password }
          : { response: 'Default' };
      send('Fetch.continueWithAuth', { requestId, authChallengeResponse });
    } else if (method === 'Target.targetCreated' && targetInfo?.type === 'page' && !hasTab) {
      hasTab = true;
      send('Target.attachToTarget', { targetId: targetInfo.targetId, flatten: true });
    } else if (method === 'Target.attachedToTarget') send('Page.navigate', { url: page }, sessionId);
  }

  let unfinished = '';
  output.setEncoding('utf8').on('data', (chunk: string) => {
    const messages = (unfinished + chunk).split('\0');
    unfinished = messages.pop() ?? '';
    messages.forEach(receive);
  });
  // The pipes break when the browser ends, and its exit code says why.
  for (const pipe of [input, output]) pipe.on('error', () => {});
  send('Fetch.enable', { handleAuthRequests: true });
  send('Target.setDiscoverTargets', { discover: true });
}
