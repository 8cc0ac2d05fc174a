import { resolve } from 'node:path';
import { getRequestListener } from '@hono/node-server';
import { getResponse } from 'msw';
import type { Connect, Plugin, ResolvedConfig } from 'vite';
import { dispatch } from '../dispatch.ts';
import { createHandlers } from '../handlers.ts';
import { DEFAULT_STATE_FOLDER, keyFiles } from './node/key-files.ts';
import { type ConfigSource, loadConfig } from './node/load-config.ts';
import { createNodeRuntime } from './node/node-runtime.ts';
import { isForMock } from './node/owned-url.ts';

export interface PluginOptions {
  /** A config or its file, relative to Vite's root. The demo world by default. */
  config?: ConfigSource;
  /** Where keys are kept. */
  state?: string;
  /** Whether the app is Launchpath's own lab, so that the mock's pages lead back to it. */
  lab?: boolean;
}

/** Serves the mock from Vite's dev and preview servers. */
export function launchpath(options: PluginOptions = {}): Plugin {
  return {
    name: 'launchpath',
    configureServer: (server) => void server.middlewares.use(mockMiddleware(options, server.config)),
    configurePreviewServer: (server) => void server.middlewares.use(mockMiddleware(options, server.config)),
  };
}

function mockMiddleware(
  { config, state, lab }: PluginOptions,
  vite: ResolvedConfig,
): Connect.NextHandleFunction {
  const runtime = createNodeRuntime(
    loadConfig(typeof config === 'string' ? resolve(vite.root, config) : config),
    {
      keyStore: keyFiles(resolve(vite.root, state ?? DEFAULT_STATE_FOLDER)),
      hasLab: lab,
      log: (line) => vite.logger.warn(line),
    },
  );
  const handlers = createHandlers(runtime);
  // What no handler takes is a wrong tenant or issuer, and gets the mock's 404.
  const listener = getRequestListener(
    async (request) => (await getResponse(handlers, request)) ?? dispatch(runtime, request),
    {
      overrideGlobalObjects: false,
    },
  );
  return (request, response, next) => {
    if (isForMock(runtime, request)) void listener(request, response);
    else next();
  };
}
