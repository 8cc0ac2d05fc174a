import { createServer, type RequestListener } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import { createRuntime } from '../../create-runtime.ts';
import { dispatch } from '../../dispatch.ts';
import { tenantBase } from '../../http/urls.ts';
import { DEFAULT_STATE_FOLDER, keyFiles } from './key-files.ts';
import { listen } from './listen.ts';
import { type ConfigSource, loadConfig } from './load-config.ts';
import { isForMock } from './owned-url.ts';
import { portalFiles } from './portal-files.ts';

export interface ServerOptions {
  /** 3000 by default; 0 takes any free port. */
  port?: number;
  /** `localhost` by default. */
  host?: string;
  /** A config or its file. The demo world by default. */
  config?: ConfigSource;
  /** The folder for keys, `.launchpath` by default. */
  state?: string;
  /** Takes one line for each refusal. */
  log?: (line: string) => void;
}

export interface RunningServer {
  url: string;
  port: number;
  /** Each tenant's base URL, by its key in the config. */
  tenants: Record<string, string>;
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
  const runtime = createRuntime(loadConfig(options.config), { keyStore: keyFiles(state), hasLab: true, log });
  const mock = getRequestListener((request) => dispatch(runtime, request), { overrideGlobalObjects: false });
  const portal = portalFiles();
  const listener: RequestListener = (request, response) =>
    void (isForMock(runtime, request) ? mock : portal)(request, response);

  const { port, close } = await listen(() => createServer(listener), host, options.port ?? 3000);
  const url = `http://${hostInUrl(host)}:${port}`;
  runtime.homeUrl = url;
  const tenants = [...runtime.world.tenants].map(([key, tenant]) => [key, tenantBase({ root: url }, tenant)]);
  return { url, port, tenants: Object.fromEntries(tenants), close };
}

function hostInUrl(host: string): string {
  if (host === '0.0.0.0' || host === '::') return 'localhost';
  return host.includes(':') ? `[${host}]` : host;
}
