import { createServer, type RequestListener, type Server } from 'node:http';
import { hostsOf } from '../../core/directory/hosts.ts';
import type { World } from '../../core/directory/world.ts';
import { tenantBase } from '../../core/http/urls.ts';
import type { Runtime } from '../../core/runtime.ts';
import { messageOf } from '../../formats/refusal.ts';
import { configuredUrls, hostNameOf, localUrl, readPublicUrl, tenantPorts } from './addresses.ts';
import { warningsTo } from './config-warnings.ts';
import { startLaunchKeys } from './early-keys.ts';
import { configuredNames, type HostGuard, isLoopback, newControlToken, serverHostGuard } from './exposure.ts';
import { followConfig } from './follow-config.ts';
import { keyFiles } from './key-files.ts';
import { listen } from './listen.ts';
import { type ConfigSource, loadConfig } from './load-config.ts';
import { createNodeRuntime } from './node-runtime.ts';
import { createListener } from './request-listener.ts';
import { DEFAULT_STATE_FOLDER } from './state-folder.ts';

export interface ServerOptions {
  /** 3000 by default; 0 takes any free port. */
  port?: number;
  /** `localhost` by default. */
  host?: string;
  /** A config or its file. The demo world by default. */
  config?: ConfigSource;
  /** Loads the config again whenever its file, or a file that it names, changes. */
  watch?: boolean;
  /** The folder for keys, `.launchpath` by default. */
  state?: string;
  /** The URL that browsers use, where a proxy or a container makes it differ. It fixes every issuer. */
  publicUrl?: string;
  /** Serves https, with a self-signed certificate. */
  https?: boolean;
  /** Host names to answer besides loopback, `host`, the public URL's and the tenants'. */
  allowHosts?: string[];
  /** The control API's token. Off loopback, one is made if none is given. */
  controlToken?: string;
  /** Is called with one line of text for each warning, and for each request that the mock refuses. */
  log?: (line: string) => void;
  /**
   * Replaces the global `Request` and `Response` with faster classes, and makes the first keys in the background.
   * Use it only if nothing else runs here.
   */
  ownsProcess?: boolean;
}

export interface RunningServer {
  /** Where it listens. */
  url: string;
  port: number;
  /** Each tenant's public base URL, by its key in the config. */
  tenants: Record<string, string>;
  /** With `https`: the PEM file that clients have to trust. */
  certificateFile?: string;
  /** The token that the control API requires, if it requires one. */
  controlToken?: string;
  close(): Promise<void>;
}

/**
 * Serves the mock and the built portal.
 * @example
 * const server = await startServer({ port: 0 });
 * const issuer = `${server.tenants.hub}/oidc/2`;
 */
export async function startServer(options: ServerOptions = {}): Promise<RunningServer> {
  const { host = 'localhost', state = DEFAULT_STATE_FOLDER, log } = options;
  const scheme = options.https ? 'https' : 'http';
  const files = new Set<string>();
  const config = loadConfig(options.config, (file) => files.add(file), warningsTo(log));
  const runtime = createNodeRuntime(config, {
    keyStore: keyFiles(state),
    publicUrl: readPublicUrl(options.publicUrl),
    hasLab: true,
    log,
  });
  runtime.controlToken = options.controlToken || (isLoopback(host) ? undefined : newControlToken());
  const refuseHost = followingHostGuard(runtime, host, options.allowHosts);
  const listener = createListener(runtime, refuseHost, options.ownsProcess);
  const { makeServer, certificateFile } = options.https
    ? await overHttps(runtime, listener, { host, state })
    : { makeServer: () => createServer(listener), certificateFile: undefined };

  const main = await listen(makeServer, host, options.port ?? 3000);
  const url = localUrl(scheme, host, main.port);
  runtime.homeUrl = url;
  if (options.ownsProcess) startLaunchKeys(runtime.world, state);
  // A port that is taken is not fatal: a proxy may be there, which forwards the tenant's requests to us.
  const others = await Promise.all(
    tenantPorts(runtime, scheme, main.port).map((port) =>
      listen(makeServer, host, port).catch((error) =>
        runtime.log(`A tenant's base_url is not served. ${messageOf(error)}`),
      ),
    ),
  );
  const unwatch =
    options.watch && options.config ? followConfig({ source: options.config, files }, runtime) : undefined;
  const root = runtime.publicUrl ?? url;
  return {
    url,
    port: main.port,
    tenants: Object.fromEntries(
      [...runtime.world.tenants].map(([key, tenant]) => [key, tenantBase({ root }, tenant)]),
    ),
    certificateFile,
    controlToken: runtime.controlToken,
    async close() {
      unwatch?.();
      runtime.closing.close();
      await Promise.all([main, ...others].map((listening) => listening?.close()));
    },
  };
}

/** A reload may add hosts, so each world gets a guard of its own. */
function followingHostGuard(runtime: Runtime, host: string, allowHosts: string[] = []): HostGuard {
  let latest: { world: World; guard: HostGuard } | undefined;
  return (header) => {
    const { world } = runtime;
    if (latest?.world !== world)
      latest = { world, guard: serverHostGuard(host, [...configuredNames(runtime), ...allowHosts]) };
    return latest.guard(header);
  };
}

async function overHttps(
  runtime: Runtime,
  listener: RequestListener,
  { host, state }: { host: string; state: string },
): Promise<{ makeServer: () => Server; certificateFile: string }> {
  const [https, { certificateNames, httpsCertificate }] = await Promise.all([
    import('node:https'),
    import('./https-certificate.ts'),
  ]);
  const urls = [new URL(localUrl('https', host, 443)), ...configuredUrls(runtime)];
  const names = [...urls.map(hostNameOf), ...certificateNames(hostsOf(runtime.world))];
  const { key, cert, file } = await httpsCertificate(runtime.keys, state, names);
  return { makeServer: () => https.createServer({ key, cert }, listener), certificateFile: file };
}
