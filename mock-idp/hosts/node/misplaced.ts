// The portal answers any path with its page, which would look like a success to a client that meant a tenant.
import type { IncomingMessage } from 'node:http';
import { pathUnderRoot } from '../../core/http/locate.ts';
import type { Runtime } from '../../core/runtime.ts';
import { tenantRouter } from '../../routes.ts';
import { urlOf } from './owned-url.ts';

/** The portal's pages whose paths a tenant has too. */
const PORTAL_PAGE = /^\/?(login|auth)?\/?$/;
const PROVIDER_METADATA = /^\/\.well-known\/(oauth-|openid-|jwks|webfinger)/;

/**
 * Tells whether a request outside the mock's URLs cannot be meant for the portal, so that the mock should
 * refuse it. Use it only beside Launchpath's own portal, because a user's app may have any route.
 */
export function isMisplaced(runtime: Runtime, request: IncomingMessage): boolean {
  if (request.method !== 'GET' && request.method !== 'HEAD') return true;
  const url = urlOf(request);
  if (!url) return false;
  const path = pathUnderRoot(runtime, url);
  return !PORTAL_PAGE.test(path) && (PROVIDER_METADATA.test(path) || tenantRouter.match(path).length > 0);
}
