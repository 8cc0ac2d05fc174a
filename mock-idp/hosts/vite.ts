// The entry `launchpath/vite`.
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { HttpHandler } from 'msw';
import type { Plugin } from 'vite';
import { tenantBase } from '../core/http/urls.ts';
import type { Runtime } from '../core/runtime.ts';
import { DEFAULT_CONFIG_FILE, unusedConfigNote } from './node/config-file-name.ts';
import { warningsTo } from './node/config-warnings.ts';
import { isLoopback, newControlToken } from './node/exposure.ts';
import { followConfig } from './node/follow-config.ts';
import { keyFiles } from './node/key-files.ts';
import { DEFAULT_STATE_FOLDER } from './node/state-folder.ts';
import { type ConfigSource, loadConfig } from './node/load-config.ts';
import { createNodeRuntime } from './node/node-runtime.ts';
import { listeningUrl, type Section, viteHostGuard, type ViteServer } from './vite-hosts.ts';
import { mountMock } from './vite-middleware.ts';

export interface PluginOptions {
  /** A config or its file, relative to Vite's root. By default `launchpath.yaml` there, else the demo world. */
  config?: ConfigSource;
  /** The folder for keys, relative to Vite's root: `.launchpath` by default. */
  state?: string;
  /**
   * Your own MSW handlers, which are asked before the mock's. They can override an endpoint of the mock, or
   * answer another URL of the dev server, such as your API. A path that starts with `/` matches on any origin.
   * If a handler returns nothing or `passthrough()`, the mock answers its own URLs, and Vite answers any other
   * GET or HEAD. Any other method then gets a 404, because the request's body has already been read.
   * @example
   * launchpath({ handlers: [http.post('/idp/acme/oidc/2/token', () => new HttpResponse(null, { status: 503 }))] })
   */
  handlers?: HttpHandler[];
  /** Whether the app is Launchpath's own lab, so that the mock's pages lead back to it. */
  lab?: boolean;
}

/**
 * Serves the mock from Vite's dev and preview servers, and reloads its config on change. A build is left as it is.
 * @example
 * export default defineConfig({ plugins: [launchpath()] });
 */
export function launchpath(options: PluginOptions = {}): Plugin {
  const token = process.env.LAUNCHPATH_CONTROL_TOKEN;
  const tokenIf = (exposed: boolean): string | undefined =>
    token || (exposed ? newControlToken() : undefined);
  return {
    name: 'launchpath',
    configureServer(server) {
      // In middleware mode another server listens, and Vite does not know where.
      const exposed = !server.httpServer || isExposed(server.config.server.host);
      serveMock(server, 'server', options, tokenIf(exposed));
    },
    configurePreviewServer: (server) =>
      serveMock(server, 'preview', options, tokenIf(isExposed(server.config.preview.host))),
  };
}

export default launchpath;

function isExposed(host: string | boolean = false): boolean {
  return typeof host === 'string' ? !isLoopback(host) : host;
}

function serveMock(
  server: ViteServer,
  section: Section,
  options: PluginOptions,
  controlToken?: string,
): void {
  const { config, state, lab, handlers = [] } = options;
  const { root, logger } = server.config;
  // The lab needs the demo world, whatever `launchpath init` has left in the checkout.
  const usesDemoWorld = lab && config === undefined;
  const { source, file } = usesDemoWorld ? {} : findConfig(root, config);
  if (usesDemoWorld && existsSync(resolve(root, DEFAULT_CONFIG_FILE)))
    logger.warn(unusedConfigNote(`set LAUNCHPATH_CONFIG=${DEFAULT_CONFIG_FILE}`));
  const files = new Set<string>();
  const log = (line: string): void => logger.warn(line);
  const loaded = loadConfig(source, (named) => files.add(named), warningsTo(log));
  const runtime = createNodeRuntime(loaded, {
    keyStore: keyFiles(resolve(root, state ?? DEFAULT_STATE_FOLDER)),
    hasLab: lab,
    log,
  });
  runtime.controlToken = controlToken;
  server.httpServer?.once('close', runtime.closing.close);
  mountMock(server.middlewares, runtime, handlers, viteHostGuard(server, section, runtime));

  const announce = (): void => logger.info(describeIssuers(runtime));
  whenListening(server, () => {
    const origin = listeningUrl(server, section);
    if (origin) {
      runtime.homeUrl = origin;
      announce();
    }
    // The token is logged as a warning, so that a quiet log level still shows it.
    if (controlToken) logger.warn(describeToken(runtime, controlToken));
  });
  const followed = file ?? source;
  if (followed === undefined) return;
  const stop = followConfig({ source: followed, files }, runtime, server.httpServer ? announce : undefined);
  server.httpServer?.once('close', stop);
}

/** Gives the config to load and the file to watch. The default file is watched even before it exists. */
function findConfig(root: string, config?: ConfigSource): { source?: ConfigSource; file?: string } {
  if (typeof config === 'object') return { source: config };
  const file = resolve(root, config ?? DEFAULT_CONFIG_FILE);
  return { file, source: config !== undefined || existsSync(file) ? file : undefined };
}

function whenListening({ httpServer }: ViteServer, then: () => void): void {
  if (httpServer) httpServer.once('listening', then);
  else then();
}

function describeIssuers({ world, homeUrl: root }: Runtime): string {
  return [...world.tenants]
    .map(([key, tenant]) => `  Launchpath: OIDC issuer of ${key}  ${tenantBase({ root }, tenant)}/oidc/2`)
    .join('\n');
}

function describeToken({ hasLab, homeUrl }: Runtime, token: string): string {
  const line = `  Launchpath: the control API needs the token ${token}`;
  const unlock = `${homeUrl}/_mock/unlock?token=${encodeURIComponent(token)}`;
  return hasLab ? `${line}\n  Launchpath: to use the lab, open ${unlock}` : line;
}
