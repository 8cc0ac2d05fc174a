// What the lab's provisioning page shows: the apps that have `scim`, their tenants' users, and their accounts.
import * as z from 'zod';
import type { App } from '../config/schema.ts';
import { isGranted } from '../core/directory/apps.ts';
import { directory } from '../core/directory/directory.ts';
import type { Context, Route, TenantContext } from '../core/http/context.ts';
import { readInput } from '../core/http/input.ts';
import { json, reply } from '../core/http/replies.ts';
import { absoluteUrl } from '../core/http/urls.ts';
import { once } from '../core/once.ts';
import { accountsWithGroups, helpdeskView, outage } from '../demo-apps/helpdesk/records.ts';
import { quote, Refusal } from '../formats/refusal.ts';
import { asTenant, inTenant, requireNamed } from './input.ts';
import { MAX_USERS } from './lab-world.ts';
import type { LabAccounts, LabScimApp } from './types.ts';

const loadScimListing = once(() => import('./lab-scim-listing.ts'));

function baseUrlOf(context: Context, { scim }: App): string | undefined {
  return scim && new URL(absoluteUrl(context, scim.url)).href.replace(/\/+$/, '');
}

function isHelpdesk(context: Context, app: App): boolean {
  return baseUrlOf(context, app) === `${context.root}/${helpdeskView(context).party}/scim/v2`;
}

function describeApp(context: TenantContext, app: App): LabScimApp[] {
  const url = baseUrlOf(context, app);
  if (!url) return [];
  const { key, name } = context.tenant;
  // A user who was just added comes last.
  const users = directory.users.list(context).slice(-MAX_USERS);
  return [
    {
      id: app.id,
      name: app.name,
      url,
      roles: app.roles,
      down: isHelpdesk(context, app) ? outage.get(helpdeskView(context), 'down') === true : undefined,
      tenant: { key, name, roles: directory.roles.list(context).map((role) => role.name) },
      users: users.map((user) => {
        const { id, username, roles, status } = user;
        return { id, username, roles, status, granted: isGranted(app, user) };
      }),
    },
  ];
}

function listApps(control: Context): Response {
  const tenants = [...control.runtime.world.tenants.keys()].map((key) => asTenant(control, key));
  return json(
    control,
    tenants.flatMap((context) => directory.apps.list(context).flatMap((app) => describeApp(context, app))),
  );
}

async function listAccounts(control: Context): Promise<Response> {
  const input = readInput(control, inTenant.extend({ app: z.string() }));
  const context = asTenant(control, input.tenant);
  const app = requireNamed('app', directory.apps.list(context), input.app);
  if (!app.scim) {
    const cause = `The app ${quote(app.name)} has no "scim" settings.`;
    throw new Refusal({ reason: 'app-without-scim', status: 404, title: 'No SCIM server', cause });
  }
  // Helpdesk is read directly, so that its accounts stay in view while it is down.
  if (!isHelpdesk(context, app))
    return json(
      control,
      await (await loadScimListing()).listByScim({ context, app: app.name, scim: app.scim }),
    );
  const all = accountsWithGroups(helpdeskView(context));
  return json(control, { total: all.length, accounts: all.slice(-MAX_USERS) } satisfies LabAccounts);
}

function setOutage(control: Context): Response {
  outage.put(helpdeskView(control), 'down', readInput(control, z.strictObject({ down: z.boolean() })).down);
  return reply(control, 204, null);
}

export const labProvisioningRoutes: Route<Context>[] = [
  { methods: ['GET'], path: '/lab/scim-apps', resolve: listApps },
  { methods: ['GET'], path: '/lab/accounts', resolve: listAccounts },
  { methods: ['POST'], path: '/lab/helpdesk', resolve: setOutage },
];
