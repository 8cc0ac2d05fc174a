// Leads Playwright's contexts to the mock's own host names, through a proxy that runs in the worker.
import type { BrowserContextOptions } from '@playwright/test';
import type { Hosts } from '../../core/directory/hosts.ts';
import { isLoopback } from '../node/exposure.ts';
import type { RunningProxy } from '../proxy/start-proxy.ts';
import type { SharedMock } from './launchpath.ts';

type ProxySettings = NonNullable<BrowserContextOptions['proxy']>;

export interface Proxies {
  /** The options that lead a context to the sandbox, and to other hosts through the user's proxy `own`. */
  optionsFor(sandbox: string, own: ProxySettings | undefined): Promise<BrowserContextOptions>;
  close(): Promise<void>;
}

/** A browser reaches a name on loopback by itself. */
export function needsProxy({ domain, hosts }: Hosts): boolean {
  return domain !== undefined || hosts.some((host) => !isLoopback(new URL(`http://${host}`).hostname));
}

/** Starts a proxy at first use, and another for each further proxy of the user's. */
export function createProxies({ url, control }: SharedMock): Proxies {
  const running = new Map<string | undefined, Promise<RunningProxy>>();
  async function start(env: NodeJS.ProcessEnv | undefined): Promise<RunningProxy> {
    const { startProxy } = await import('../proxy/start-proxy.ts');
    return startProxy({ url, control, env, log: console.warn });
  }
  return {
    async optionsFor(sandbox, own) {
      const env = own && variablesFor(own);
      const key = env && JSON.stringify(env);
      const proxy = running.get(key) ?? start(env);
      running.set(key, proxy);
      const { server, secret } = await proxy;
      return {
        proxy: { server, username: sandbox, password: secret, bypass: 'localhost,127.0.0.1,[::1]' },
        // Playwright has no option to trust one certificate.
        ignoreHTTPSErrors: true,
      };
    },
    async close() {
      for (const started of await Promise.allSettled(running.values()))
        if (started.status === 'fulfilled') await started.value.close();
    },
  };
}

/** Writes Playwright's proxy settings as the variables that the proxy reads. */
export function variablesFor({ server, username, password, bypass }: ProxySettings): NodeJS.ProcessEnv {
  const url = new URL(server.includes('://') ? server : `http://${server}`);
  if (!/^https?:$/.test(url.protocol)) {
    throw new Error(
      `Playwright's proxy is ${url.protocol}//${url.host}; expected an http or https proxy, since Launchpath's own proxy has to pass other hosts on to it.`,
    );
  }
  if (username) url.username = encodeURIComponent(username);
  if (password) url.password = encodeURIComponent(password);
  return { ALL_PROXY: url.href, NO_PROXY: bypass };
}
