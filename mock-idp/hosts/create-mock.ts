import type { HttpHandler } from 'msw';
import { createControl } from '../control/client.ts';
import { tenantBase } from '../core/http/urls.ts';
import { dispatch } from '../dispatch.ts';
import { createInterceptingHandlers, ownLocation } from '../handlers.ts';
import { readPublicUrl } from './node/addresses.ts';
import { keyFiles } from './node/key-files.ts';
import { type ConfigSource, loadConfig } from './node/load-config.ts';
import { createNodeRuntime } from './node/node-runtime.ts';

export interface MockOptions {
  /** The root of `/idp/<key>`, `/sp/` and `/_mock`: `http://localhost:3000` by default. Nothing listens there. */
  publicUrl?: string;
  /** A folder that keeps the keys between runs. Without it, nothing is written. */
  state?: string;
  /** Takes one line for each refusal. */
  log?: (line: string) => void;
}

export interface Mock {
  /** For MSW's `setupServer`. They match the mock's own URLs, and leave the rest to other handlers. */
  handlers: HttpHandler[];
  /** Answers one request, with no MSW and no network. It follows no redirect and keeps no cookie. */
  fetch(input: string | URL | Request, init?: RequestInit): Promise<Response>;
  /** The control API: users, tokens, the clock, faults and the trace. */
  control: ReturnType<typeof createControl>;
  /** The mock's root. */
  url: string;
  /** Each tenant's base URL, by its key in the config. */
  tenants: Record<string, string>;
}

/**
 * The mock in this process, on no port. Without a config, the demo world. Throws a `ConfigError`.
 * @example
 * const mock = createMock('launchpath.yaml');
 * setupServer(...mock.handlers).listen({ onUnhandledRequest: 'error' });
 * const issuer = `${mock.tenants.acme}/oidc/2`;
 */
export function createMock(config?: ConfigSource, { publicUrl, state, log }: MockOptions = {}): Mock {
  const runtime = createNodeRuntime(loadConfig(config), {
    publicUrl: readPublicUrl(publicUrl),
    keyStore: state === undefined ? undefined : keyFiles(state),
    log,
  });
  const root = runtime.publicUrl ?? runtime.homeUrl;
  // The same state with a fixed root, since a `base_url` may share its host with the user's app.
  const rooted = { ...runtime, publicUrl: root };
  const fetch: Mock['fetch'] = async (input, init) => {
    const request = new Request(input instanceof Request ? input : new URL(input, `${root}/`), init);
    return dispatch(ownLocation(rooted, new URL(request.url)) ? rooted : runtime, request);
  };
  return {
    handlers: createInterceptingHandlers(rooted),
    fetch,
    control: createControl({ url: root, fetch }),
    url: root,
    tenants: Object.fromEntries(
      [...runtime.world.tenants].map(([key, tenant]) => [key, tenantBase({ root }, tenant)]),
    ),
  };
}
