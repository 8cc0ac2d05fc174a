// The XML libraries are slow to load, so the endpoints are imported at their first use.
import type { Route, TenantContext } from '../../core/http/context.ts';
import { METADATA_PATH, POST_SSO_PATH, REDIRECT_SSO_PATH } from './addresses.ts';
import { waitingRoom } from './waiting-room.ts';

async function metadata(context: TenantContext): Promise<Response> {
  return (await import('./publish-metadata.ts')).publishMetadata(context);
}

async function sso(context: TenantContext): Promise<Response> {
  return (await import('./sso.ts')).singleSignOn(context);
}

export const samlRoutes: Route[] = [
  { methods: ['GET'], path: `${METADATA_PATH}/:appId`, resolve: metadata, backChannel: true, cors: true },
  // Apps are often given one URL and use the other binding, so the method decides.
  { methods: ['GET', 'POST'], path: `${REDIRECT_SSO_PATH}/:appId`, resolve: sso },
  { methods: ['GET', 'POST'], path: `${POST_SSO_PATH}/:appId`, resolve: sso },
  waitingRoom.route,
];
