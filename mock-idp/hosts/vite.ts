// The entry `launchpath/vite`.
import { resolve } from 'node:path';
import type { Plugin, PreviewServer, ViteDevServer } from 'vite';
import { tenantBase } from '../http/urls.ts';
import type { Runtime } from '../runtime.ts';
import { isLoopback, newControlToken } from './node/exposure.ts';
import { DEFAULT_STATE_FOLDER, keyFiles } from './node/key-files.ts';
import { type ConfigSource, loadConfig } from './node/load-config.ts';
import { createNodeRuntime } from './node/node-runtime.ts';
import { findConfig, followConfig } from './vite-config-file.ts';
import { mountMock } from './vite-middleware.ts';

export interface PluginOptions {
  /** A config or its file, relative to Vite's root. By default `launchpath.yaml` there, else the demo world. */
  config?: ConfigSource;
  /** The folder for keys, relative to Vite's root: `.launchpath` by default. */
  state?: string;
  /** Whether the app is Launchpath's own lab, so that the mock's pages lead back to it. */
  lab?: boolean;
}

type Server = ViteDevServer | PreviewServer;

/**
 * Serves the mock from Vite's dev and preview servers, and reloads its config on change. A build is left as it is.
 * @example
 * export default defineConfig({ plugins: [launchpath()] });
 */
export function launchpath(options: PluginOptions = {}): Plugin {
  // Made once, so that a restart of Vite's server keeps the token that was printed.
  const controlToken = newControlToken();
  const tokenFor = (host: string | boolean | undefined): string | undefined =>
    host === true || (host && !isLoopback(host)) ? controlToken : undefined;
  return {
    name: 'launchpath',
    configureServer: (server) => serveMock(server, options, tokenFor(server.config.server.host)),
    configurePreviewServer: (server) => serveMock(server, options, tokenFor(server.config.preview.host)),
  };
}

export default launchpath;

function serveMock(server: Server, { config, state, lab }: PluginOptions, controlToken?: string): void {
  const { root, logger } = server.config;
  // The lab needs the demo world, whatever `launchpath init` has left in the checkout.
  const { source, file } = lab && config === undefined ? {} : findConfig(root, config);
  const runtime = createNodeRuntime(loadConfig(source), {
    keyStore: keyFiles(resolve(root, state ?? DEFAULT_STATE_FOLDER)),
    hasLab: lab,
    log: (line) => logger.warn(line),
  });
  runtime.controlToken = controlToken;
  mountMock(server.middlewares, runtime);

  const announce = (): void => logger.info(describe(runtime));
  server.httpServer?.once('listening', () =>
    // Vite works out its URLs just after this event.
    setImmediate(() => {
      const url = server.resolvedUrls?.local[0] ?? server.resolvedUrls?.network[0];
      if (url) runtime.homeUrl = new URL(url).origin;
      announce();
    }),
  );
  if (file === undefined) return;
  const stop = followConfig(file, runtime, logger, announce);
  server.httpServer?.once('close', stop);
}

function describe({ world, homeUrl, controlToken }: Runtime): string {
  const issuers = [...world.tenants].map(
    ([key, tenant]) => `  Launchpath: OIDC issuer of ${key}  ${tenantBase({ root: homeUrl }, tenant)}/oidc/2`,
  );
  const token = controlToken ? [`  Launchpath: off loopback, /_mock needs the token ${controlToken}`] : [];
  return [...issuers, ...token].join('\n');
}
