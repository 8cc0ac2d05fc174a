// The names by which Vite's server is reached.
import type { PreviewServer, ViteDevServer } from 'vite';
import type { Runtime } from '../core/runtime.ts';
import { hostNameOf, localUrl } from './node/addresses.ts';
import { configuredNames, type HostGuard, hostGuard } from './node/exposure.ts';

export type ViteServer = ViteDevServer | PreviewServer;

/** The section of Vite's config that applies to a server. */
export type Section = 'server' | 'preview';

/**
 * Allows the hosts that Vite allows, the `domain` and each tenant's `base_url`. Vite's own check is not enough: Vite 6 runs
 * it after the plugins or not at all, and no version runs it over https.
 */
export function viteHostGuard({ config }: ViteServer, section: Section, runtime: Runtime): HostGuard {
  const allowed = config[section].allowedHosts ?? config.server.allowedHosts ?? [];
  if (allowed === true) return () => undefined;
  const { hmr, origin = '' } = config.server;
  const implied = [
    config[section].host,
    typeof hmr === 'object' && hmr.host,
    URL.canParse(origin) && hostNameOf(new URL(origin)),
  ].filter((name) => typeof name === 'string');
  // The guard is made for each request, because a reloaded config may have other tenants.
  return (header) =>
    hostGuard({
      names: [...allowed, ...implied, ...configuredNames(runtime)],
      anyAddress: true,
      howToAllow: (name) => `add "${name}" to ${section}.allowedHosts in Vite's config`,
    })(header);
}

/** Where the server listens. Vite's `resolvedUrls` would say so too, but Vite 6 sets it at no known moment. */
export function listeningUrl({ config, httpServer }: ViteServer, section: Section): string | undefined {
  const address = httpServer?.address();
  if (!address || typeof address === 'string') return undefined;
  const { host, https } = config[section];
  return localUrl(https ? 'https' : 'http', (typeof host === 'string' && host) || 'localhost', address.port);
}
