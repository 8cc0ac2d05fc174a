// What `launchpath run` and `launchpath open` share: joining a mock, and a proxy that lasts as long as a program.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { type Control, createControl } from '../../control/client.ts';
import type { Hosts } from '../../core/directory/hosts.ts';
import { messageOf } from '../../formats/refusal.ts';
import { DEFAULT_STATE_FOLDER } from '../node/key-files.ts';
import { type RunningProxy, startProxy } from './start-proxy.ts';

const WAIT_MS = 5000;

/** Calls `use` with a proxy to the mock at `url` and with a temporary folder, and removes both afterwards. */
export async function withProxy<T>(
  { url, state = DEFAULT_STATE_FOLDER }: { url: string; state?: string },
  use: (proxy: RunningProxy, folder: string) => Promise<T>,
): Promise<T> {
  const control = createControl({
    url,
    token: process.env.LAUNCHPATH_CONTROL_TOKEN,
    fetch: (request) => fetch(request, { signal: AbortSignal.timeout(3 * WAIT_MS) }),
  });
  const { hosts } = await waitForMock(control, url);
  if (hosts.length === 0) {
    console.warn(
      `The mock at ${url} has no domain and no base_url, so no host name leads to it. Add "domain: onelogin.com" to its config, and name that file with --config.`,
    );
  }
  const proxy = await startProxy({ url, control, state, log: console.warn });
  const folder = mkdtempSync(join(tmpdir(), 'launchpath-'));
  try {
    return await use(proxy, folder);
  } finally {
    await proxy.close();
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** A script may start the mock and this command at the same moment. */
export async function waitForMock(
  control: Control,
  url: string,
  until = Date.now() + WAIT_MS,
): Promise<Hosts> {
  try {
    return await control.hosts();
  } catch (error) {
    const cause = error instanceof Error ? (error.cause ?? error) : error;
    const code = cause instanceof Error && 'code' in cause ? String(cause.code) : '';
    if (code !== 'ECONNREFUSED' || Date.now() > until)
      throw new Error(`Cannot join the mock at ${url}. ${explain(code, cause)}`, { cause: error });
    await pause(100);
    return waitForMock(control, url, until);
  }
}

function explain(code: string, cause: unknown): string {
  if (code === 'ECONNREFUSED')
    return 'Nothing listens there. Start it with "launchpath serve", or check --url.';
  if (/SELF_SIGNED|UNABLE_TO_/.test(code)) return 'Name the file of its certificate in NODE_EXTRA_CA_CERTS.';
  const needsToken = cause instanceof Error && 'reason' in cause && cause.reason === 'control-token-required';
  return needsToken ? 'It needs its control token. Put that in LAUNCHPATH_CONTROL_TOKEN.' : messageOf(cause);
}
