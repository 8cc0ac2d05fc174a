// What `launchpath audit --scim` needs besides the ordinary control calls.
import type { Context, Method, Route } from '../../core/http/context.ts';
import { once } from '../../core/once.ts';

const loadScimAudit = once(() => import('./handlers.ts'));

type Handler = keyof Awaited<ReturnType<typeof loadScimAudit>>;

export const scimAuditRoutes: Route<Context>[] = [
  route('POST', '/scim-audit', 'start'),
  route('POST', '/scim-audit/groups', 'startGroups'),
  route('GET', '/scim-audit/ids', 'readIds'),
  route('GET', '/scim-audit/read', 'readBack'),
  route('DELETE', '/scim-audit', 'cleanUp'),
];

function route(method: Method, path: string, handler: Handler): Route<Context> {
  return { methods: [method], path, resolve: async (context) => (await loadScimAudit())[handler](context) };
}
