// What `launchpath audit --scim` needs besides the ordinary control calls.
import type { Context, Route } from '../../core/http/context.ts';
import { once } from '../../core/once.ts';

const loadSetUp = once(() => import('./set-up.ts'));
const loadRead = once(() => import('./read.ts'));
const loadCleanUp = once(() => import('./clean-up.ts'));

export const scimAuditRoutes: Route<Context>[] = [
  { methods: ['POST'], path: '/scim-audit', resolve: async (context) => (await loadSetUp()).start(context) },
  {
    methods: ['POST'],
    path: '/scim-audit/groups',
    resolve: async (context) => (await loadSetUp()).startGroups(context),
  },
  {
    methods: ['GET'],
    path: '/scim-audit/ids',
    resolve: async (context) => (await loadRead()).readIds(context),
  },
  {
    methods: ['GET'],
    path: '/scim-audit/read',
    resolve: async (context) => (await loadRead()).readBack(context),
  },
  {
    methods: ['DELETE'],
    path: '/scim-audit',
    resolve: async (context) => (await loadCleanUp()).cleanUp(context),
  },
];
