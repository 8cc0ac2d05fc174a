// Arranges a sandbox so that a change to the throwaway user reaches one app, and nobody else is provisioned.
import * as z from 'zod';
import { muteWebhooks } from '../../api/outgoing/muted-webhooks.ts';
import { fieldText, renderUser } from '../../api/scim/template.ts';
import { type App, completeUser, type UserInput } from '../../config/schema.ts';
import type { ScimSettings } from '../../config/scim-schema.ts';
import { CUSTOM_FIELD_MACRO, MACRO } from '../../config/scim-template.ts';
import { CUSTOM_FIELD_PREFIX, userSchema } from '../../config/user-schema.ts';
import { isGranted } from '../../core/directory/apps.ts';
import { directory } from '../../core/directory/directory.ts';
import { takeOutbox } from '../../core/events/outbox.ts';
import type { Context, TenantContext } from '../../core/http/context.ts';
import { badInput, readInput } from '../../core/http/input.ts';
import { json, reply } from '../../core/http/replies.ts';
import { absoluteUrl } from '../../core/http/urls.ts';
import { DEFAULT_SANDBOX } from '../../core/sandbox/sandbox.ts';
import { randomDigits } from '../../formats/random.ts';
import { quote, Refusal } from '../../formats/refusal.ts';
import { asTenant, inTenant, requireNamed } from '../input.ts';
import { isThrowaway, type Throwaway, UNKNOWN_NAME_FIELD } from './answers.ts';
import { hasAudit, requireAudit, saveAudit } from './state.ts';

const startInput = inTenant.extend({ app: z.union([z.string(), z.number()]) });

/** Grants the app to the throwaway role alone. Groups stay off for now, so that a bug in them fails no other step. */
export function start(control: Context): Response {
  const input = readInput(control, startInput);
  const context = asTenant(control, input.tenant);
  if (context.sandbox.id === DEFAULT_SANDBOX || hasAudit(context)) {
    throw new Refusal({
      status: 409,
      reason: 'sandbox-in-use',
      title: 'The sandbox is in use',
      cause: 'A SCIM audit changes the apps of its sandbox, so it needs a new one.',
    });
  }
  const apps = directory.apps.list(context);
  const app = requireNamed('app', apps, String(input.app));
  if (!app.scim) throw badInput([{ path: ['app'], message: `${quote(app.name)} has no "scim" settings` }]);
  const throwaway = makeThrowaway(context, app, app.scim);

  directory.roles.save(context, { id: directory.roles.nextId(context), name: throwaway.role });
  for (const other of apps) if (other.scim) directory.apps.save(context, { ...other, scim: undefined });
  directory.apps.save(context, { ...app, roles: [throwaway.role], scim: { ...app.scim, groups: false } });
  // The SCIM client must not see these changes, or it would remove everyone who has just lost the app.
  takeOutbox(context);
  muteWebhooks(context);
  saveAudit(context, { tenant: context.tenant.key, appId: app.id, throwaway });
  return json(control, throwaway, 201);
}

/** Turns groups on and opens the app to all, so that the user keeps access while joining and leaving the group. */
export function startGroups(control: Context): Response {
  const { context, app, scim, user } = requireAudit(control);
  const added = directory.users.get(context, user.id);
  if (added) directory.users.save(context, { ...added, roles: [] });
  directory.apps.save(context, { ...app, roles: [], scim: { ...scim, groups: true } });
  // The SCIM client must not see these changes, or it would create everyone who has just gained the app.
  takeOutbox(context);
  return reply(control, 204, null);
}

function makeThrowaway(context: TenantContext, app: App, scim: ScimSettings): Throwaway {
  const tag = `9${randomDigits(8)}`;
  const role = `launchpath-audit-${tag}`;
  const input = { ...fieldsFor(context, app, scim, role), id: Number(tag), roles: [role] };
  const user = completeUser({ ...userSchema.parse(input), id: input.id }, context.tenant.key);
  const body = JSON.parse(renderUser(context, scim, user));
  const userName = fieldText(user, scim.username);
  if (isThrowaway(tag, 'Users', body))
    return {
      tag,
      user: input,
      userName,
      unknownName: fieldText(user, UNKNOWN_NAME_FIELD),
      body,
      role,
      url: absoluteUrl(context, scim.url),
    };
  throw new Refusal({
    reason: 'no-throwaway-name',
    title: 'The template gives no userName of its own',
    cause: `The template of ${app.name} would send the userName ${quote(body.userName)}, which might be a real account's.`,
    fix: 'Set the template\'s userName to "{$parameters.scimusername}".',
  });
}

/** An app may take only addresses of its own domain, so the names have the form of a real user's. */
function fieldsFor(context: TenantContext, app: App, scim: ScimSettings, name: string): UserInput {
  const users = directory.users.list(context);
  const model = users.find((user) => isGranted(app, user)) ?? users[0];
  const domainIn = (field: string): string =>
    /@[^\s@]+$/.exec(model ? fieldText(model, field) : '')?.[0] ?? '';
  const nameFor = (field: string): string =>
    field === UNKNOWN_NAME_FIELD
      ? `unknown-${randomDigits(9)}${domainIn(scim.username)}`
      : name + domainIn(field);
  const custom = [...JSON.stringify(scim.template ?? {}).matchAll(MACRO)]
    .map(([, macro = '']) => macro.replace(CUSTOM_FIELD_MACRO, CUSTOM_FIELD_PREFIX))
    .concat(scim.username, UNKNOWN_NAME_FIELD)
    .filter((field) => field.startsWith(CUSTOM_FIELD_PREFIX));
  const plain = { firstname: 'Launchpath', lastname: 'Joiner', phone: '+12025550100' };
  const work = { company: 'Launchpath', department: 'Launchpath', title: 'Launchpath' };
  return {
    ...plain,
    ...work,
    ...(scim.username in { ...plain, ...work } && { [scim.username]: nameFor(scim.username) }),
    username: nameFor('username'),
    email: name + (domainIn('email') || '@example.com'),
    samaccountname: name,
    custom_attributes: Object.fromEntries(
      custom.map((field) => [field.slice(CUSTOM_FIELD_PREFIX.length), nameFor(field)]),
    ),
  };
}
