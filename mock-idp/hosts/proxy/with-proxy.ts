// What `launchpath run` and `launchpath open` share: a proxy that lasts as long as a program.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createControl } from '../../control/client.ts';
import { DEFAULT_STATE_FOLDER } from '../node/state-folder.ts';
import { waitForMock } from '../wait-for-mock.ts';
import { type RunningProxy, startProxy } from './start-proxy.ts';

const CONTROL_TIMEOUT_MS = 15_000;

/** Calls `use` with a proxy to the mock at `url` and with a temporary folder, and removes both afterwards. */
export async function withProxy<T>(
  { url, state = DEFAULT_STATE_FOLDER }: { url: string; state?: string },
  use: (proxy: RunningProxy, folder: string) => Promise<T>,
): Promise<T> {
  const control = createControl({
    url,
    token: process.env.LAUNCHPATH_CONTROL_TOKEN,
    fetch: (request) => fetch(request, { signal: AbortSignal.timeout(CONTROL_TIMEOUT_MS) }),
  });
  const { hosts } = await waitForMock(control, url);
  if (hosts.length === 0) {
    console.warn(
      `The mock at ${url} has no domain and no base_url, so no host name leads to it. Add "domain: onelogin.com" to its config, and start the mock with that config.`,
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
