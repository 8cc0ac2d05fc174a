import { typeKeyOf } from '../app-types/app-types.ts';
import { APP_TYPES } from '../config/app-schema.ts';
import { type App, FIRST_IDS } from '../config/schema.ts';
import type { Mapping } from '../config/tree.ts';
import { directory } from '../core/directory/directory.ts';
import type { Context, Route, TenantContext } from '../core/http/context.ts';
import { badInput } from '../core/http/input.ts';
import { warn } from '../core/http/refusals.ts';
import { json, reply } from '../core/http/replies.ts';
import { decodeSegment } from '../core/http/urls.ts';
import { quote, quoteAll, Refusal } from '../formats/refusal.ts';
import { checkDependants, clientIdOf } from './app-dependants.ts';
import { readApp, withChanges, withCurrentUsers } from './app-input.ts';
import { readFields, readTenant, requireNamed } from './input.ts';
import type { SavedApp } from './types.ts';

function show(control: Context): Response {
  return json(control, appInPath(readTenant(control)));
}

function add(control: Context): Response {
  const { context, fields } = readFields(control);
  const id = fields.id ?? Math.max(directory.apps.nextId(context), FIRST_IDS.app);
  const { app, warnings } = readApp(context, { ...fields, id });
  const owner = directory.apps.get(context, app.id);
  if (owner) throw clash(context, owner, 'id', app.id);
  return json(control, save(context, app, warnings), 201);
}

function update(control: Context): Response {
  const { context, fields } = readFields(control);
  const before = withCurrentUsers(context, appInPath(context));
  checkFixedKeys(before, fields);
  const { app, warnings } = readApp(context, withChanges(before, typeKeyOf(before), fields));
  checkDependants(context, before, app);
  return json(control, save(context, app, warnings));
}

function remove(control: Context): Response {
  const context = readTenant(control);
  const app = appInPath(context);
  checkDependants(context, app);
  directory.apps.remove(context, app.id);
  return reply(control, 204, null);
}

/** Apps may share a name, and a change must not fall on whichever comes first. */
function appInPath(context: TenantContext): App {
  const [all, asked] = [directory.apps.list(context), decodeSegment(context.segments.app)];
  const app = requireNamed('app', all, asked);
  const namesakes = all.filter(({ name }) => name.toLowerCase() === asked.toLowerCase());
  if (String(app.id) === asked || namesakes.length === 1) return app;
  throw new Refusal({
    status: 409,
    reason: 'ambiguous-app',
    title: 'Several apps have that name',
    cause: `${context.tenant.name} has ${namesakes.length} apps named ${quote(asked)}.`,
    fix: `Use one of their ids: ${quoteAll(namesakes.map(({ id }) => id))}.`,
  });
}

/** What was issued to an app names it by its id, and is valid for its type alone. */
function checkFixedKeys(app: App, changes: Mapping): void {
  if (changes.id !== undefined && changes.id !== app.id)
    throw badInput([{ path: ['id'], message: 'cannot be changed' }]);
  const type = typeKeyOf(app);
  const other = APP_TYPES.find((key) => key !== type && changes[key]);
  const message = `is not the type of ${app.name}, which is ${type}. To change the type, remove the app and add another`;
  if (other) throw badInput([{ path: [other], message }]);
}

function save(context: TenantContext, app: App, warnings: string[]): SavedApp {
  const clientId = clientIdOf(app);
  const owner = clientId && directory.apps.find(context, clientId);
  if (owner && owner.id !== app.id) throw clash(context, owner, 'client_id', clientId);
  directory.apps.save(context, app);
  for (const warning of warnings) warn(context, `${app.name}: ${warning}`);
  return warnings.length > 0 ? { ...app, warnings } : app;
}

function clash({ tenant }: TenantContext, owner: App, key: string, value: string | number): Refusal {
  return new Refusal({
    status: 409,
    reason: 'app-exists',
    title: 'App exists',
    cause: `The app ${quote(owner.name)} of ${tenant.name} has the ${key} ${quote(value)} already.`,
    fix: `Give another ${key}, or change that app.`,
  });
}

export const appRoutes: Route<Context>[] = [
  { methods: ['POST'], path: '/apps', resolve: add },
  { methods: ['GET'], path: '/apps/:app', resolve: show },
  { methods: ['PATCH'], path: '/apps/:app', resolve: update },
  { methods: ['DELETE'], path: '/apps/:app', resolve: remove },
];
