import type { HttpHandler } from 'msw';
import { createControl } from '../control/client.ts';
import { locateOnOwnHosts } from '../core/http/locate.ts';
import { tenantBase } from '../core/http/urls.ts';
import { dispatch } from '../dispatch.ts';
import { createInterceptingHandlers } from '../handlers.ts';
import { readPublicUrl } from './node/addresses.ts';
import { warningsTo } from './node/config-warnings.ts';
import { keyFiles } from './node/key-files.ts';
import { type ConfigSource, loadConfig } from './node/load-config.ts';
import { createNodeRuntime } from './node/node-runtime.ts';

export interface MockOptions {
  /** The root of `/idp/<key>`, `/sp/` and `/_mock`: `http://localhost:3000` by default. Nothing listens there. */
  publicUrl?: string;
  /** A folder that keeps the keys between runs. Without it, nothing is written. */
  state?: string;
  /** Is called with one line of text for each warning, and for each request that the mock refuses. */
  log?: (line: string) => void;
}

export interface Mock {
  /**
   * The handlers for MSW's `setupServer`: one for each method of each endpoint, so `server.listHandlers()` shows
   * them all. The last few answer HEAD, OPTIONS, 404 and 405. With a `domain`, they take every name under it. Every
   * other URL is left to your own handlers.
   * @example
   * server.use(http.post(`${mock.tenants.acme}/oidc/2/token`, () => new HttpResponse(null, { status: 503 })));
   */
  handlers: HttpHandler[];
  /** Answers one request, with no MSW and no network. It follows no redirect and keeps no cookie. */
  fetch(input: string | URL | Request, init?: RequestInit): Promise<Response>;
  /** The control API: users, tokens, the clock, faults and the trace. */
  control: ReturnType<typeof createControl>;
  /** The mock's root. */
  url: string;
  /** Each tenant's base URL, by its key in the config. */
  tenants: Record<string, string>;
  /**
   * Ends the SCIM and webhook calls that are under way, so that the process can exit. The mock sends no more.
   * @example
   * afterAll(() => mock.close());
   */
  close(): void;
}

/**
 * Runs the mock in this process, on no port. Without a config it serves the demo world.
 * It throws a `ConfigError` if the config is wrong.
 * @example
 * const mock = createMock('launchpath.yaml');
 * setupServer(...mock.handlers).listen({ onUnhandledRequest: 'error' });
 * const issuer = `${mock.tenants.acme}/oidc/2`;
 */
export function createMock(config?: ConfigSource, { publicUrl, state, log }: MockOptions = {}): Mock {
  const runtime = createNodeRuntime(loadConfig(config, undefined, warningsTo(log)), {
    publicUrl: readPublicUrl(publicUrl),
    keyStore: state === undefined ? undefined : keyFiles(state),
    log,
  });
  const root = runtime.publicUrl ?? runtime.homeUrl;
  // This copy shares the state but fixes the root, because a `base_url` may share its host with the user's app.
  const rooted = { ...runtime, publicUrl: root };
  const fetch: Mock['fetch'] = async (input, init) => {
    const request = new Request(input instanceof Request ? input : new URL(input, `${root}/`), init);
    return dispatch(locateOnOwnHosts(rooted, new URL(request.url)) ? rooted : runtime, request);
  };
  return {
    handlers: createInterceptingHandlers(rooted),
    fetch,
    control: createControl({ url: root, fetch }),
    url: root,
    tenants: Object.fromEntries(
      [...runtime.world.tenants].map(([key, tenant]) => [key, tenantBase({ root }, tenant)]),
    ),
    close: runtime.closing.close,
  };
}
