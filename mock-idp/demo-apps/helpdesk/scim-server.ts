// The part of SCIM 2.0 (RFC 7644) that OneLogin calls, and the group DELETE with which the SCIM audit cleans up.
import type { Context, Route } from '../../core/http/context.ts';
import { reply } from '../../core/http/replies.ts';
import { createRouter, matchFor } from '../../core/http/router.ts';
import type { Table } from '../../core/sandbox/table.ts';
import { randomText } from '../../formats/random.ts';
import { quote, Refusal } from '../../formats/refusal.ts';
import { type Account, accounts, type Group, groups, outage } from './records.ts';
import { CORE, groupBody, invalid, readBody, readMemberChanges, readQuery, userBody } from './scim-input.ts';
import { MESSAGES, scimJson } from './scim-replies.ts';

const TOKEN = 'helpdesk-token';

interface Kind<T> {
  type: 'User' | 'Group';
  table: Table<T>;
  /** The attribute that is unique, whatever its letter case, and that a filter may name. */
  key: string & keyof T;
}

const USER: Kind<Account> = { type: 'User', table: accounts, key: 'userName' };
const GROUP: Kind<Group> = { type: 'Group', table: groups, key: 'displayName' };

const router = createRouter<Context>([
  ...readRoutes(USER),
  ...readRoutes(GROUP),
  { methods: ['POST'], path: '/Users', resolve: (context) => create(context, USER, readAccount(context)) },
  { methods: ['PUT'], path: '/Users/:id', resolve: replaceAccount },
  { methods: ['DELETE'], path: '/Users/:id', resolve: deleteAccount },
  { methods: ['POST'], path: '/Groups', resolve: createGroup },
  { methods: ['PATCH'], path: '/Groups/:id', resolve: patchGroup },
  { methods: ['DELETE'], path: '/Groups/:id', resolve: deleteGroup },
]);

export function answerScim(context: Context): Response | Promise<Response> {
  const { request, brand } = context;
  if (outage.get(context, 'down')) {
    const cause = `${brand.name} is down for maintenance.`;
    throw new Refusal({ reason: 'scim-app-down', status: 503, title: 'Unavailable', cause });
  }
  checkToken(context);
  const path = context.path.slice('/scim/v2'.length);
  const match = matchFor(router.match(path), request.method);
  if (match) return match.route.resolve({ ...context, segments: match.segments });
  const cause = `${brand.name} does not support ${request.method} ${quote(path)}.`;
  throw new Refusal({ reason: 'scim-not-supported', status: 501, title: 'Not supported', cause });
}

function checkToken({ request, headers }: Context): void {
  if (/^bearer +(.*)/i.exec(request.headers.get('authorization') ?? '')?.[1] === TOKEN) return;
  headers.push(['www-authenticate', 'Bearer']);
  throw new Refusal({
    reason: 'scim-wrong-token',
    status: 401,
    title: 'Wrong token',
    cause: 'The bearer token is missing or wrong.',
    fix: `Set the app's scim.token to ${TOKEN}.`,
  });
}

function readRoutes<T extends { id: string }>(kind: Kind<T>): Route<Context>[] {
  const show = (context: Context): Response =>
    scimJson(context, resource(context, kind, find(context, kind)));
  return [
    { methods: ['GET'], path: `/${kind.type}s`, resolve: (context) => list(context, kind) },
    { methods: ['GET'], path: `/${kind.type}s/:id`, resolve: show },
  ];
}

function locationOf<T extends { id: string }>({ base }: Context, { type }: Kind<T>, { id }: T): string {
  return `${base}/scim/v2/${type}s/${id}`;
}

function resource<T extends { id: string }>(context: Context, kind: Kind<T>, record: T): object {
  const meta = { resourceType: kind.type, location: locationOf(context, kind, record) };
  return { schemas: [`${CORE}:${kind.type}`], ...record, meta };
}

function named<T>(context: Context, { table, key }: Kind<T>, name: unknown): T[] {
  const wanted = String(name).toLowerCase();
  return table.values(context).filter((record) => String(record[key]).toLowerCase() === wanted);
}

function list<T extends { id: string }>(context: Context, kind: Kind<T>): Response {
  const { wanted, startIndex, count } = readQuery(context, kind.key);
  const all = wanted === undefined ? kind.table.values(context) : named(context, kind, wanted);
  const shown = all.slice(startIndex - 1, startIndex - 1 + count);
  return scimJson(context, {
    schemas: [`${MESSAGES}:ListResponse`],
    totalResults: all.length,
    startIndex,
    itemsPerPage: shown.length,
    Resources: shown.map((record) => resource(context, kind, record)),
  });
}

function find<T>(context: Context, { type, table }: Kind<T>): T {
  const record = table.get(context, context.segments.id);
  if (record) return record;
  const cause = `There is no ${type} with the id ${quote(context.segments.id)}.`;
  throw new Refusal({ reason: 'scim-not-found', status: 404, title: 'Not found', cause });
}

function save<T extends { id: string }>(context: Context, kind: Kind<T>, record: T): object {
  if (named(context, kind, record[kind.key]).some(({ id }) => id !== record.id)) {
    const cause = `Another ${kind.type} has the ${kind.key} ${quote(record[kind.key])}.`;
    throw new Refusal({ reason: 'scim-taken', status: 409, code: 'uniqueness', title: 'Name taken', cause });
  }
  kind.table.put(context, record.id, record);
  return resource(context, kind, record);
}

function create<T extends { id: string }>(context: Context, kind: Kind<T>, record: T): Response {
  const saved = save(context, kind, record);
  context.headers.push(['location', locationOf(context, kind, record)]);
  return scimJson(context, saved, 201);
}

/** A password is never returned (RFC 7643 §4.1.1), and Helpdesk has no use for one. */
function readAccount(context: Context, id = randomText(8)): Account {
  return Object.assign(readBody(context, userBody), { id, password: undefined });
}

function replaceAccount(context: Context): Response {
  return scimJson(context, save(context, USER, readAccount(context, find(context, USER).id)));
}

function deleteAccount(context: Context): Response {
  const { id } = find(context, USER);
  accounts.take(context, id);
  for (const group of groups.values(context))
    groups.put(context, group.id, { ...group, members: group.members.filter(({ value }) => value !== id) });
  return reply(context, 204, null);
}

function checkMember(context: Context, id: string): void {
  if (!accounts.get(context, id)) throw invalid('invalidValue', `There is no User with the id ${quote(id)}.`);
}

function createGroup(context: Context): Response {
  const { displayName, members } = readBody(context, groupBody);
  for (const { value } of members) checkMember(context, value);
  return create(context, GROUP, { id: randomText(8), displayName, members });
}

function deleteGroup(context: Context): Response {
  groups.take(context, find(context, GROUP).id);
  return reply(context, 204, null);
}

function patchGroup(context: Context): Response {
  const group = find(context, GROUP);
  const ids = new Set(group.members.map(({ value }) => value));
  for (const { op, id } of readMemberChanges(context)) {
    if (op === 'remove') {
      ids.delete(id);
    } else {
      checkMember(context, id);
      ids.add(id);
    }
  }
  groups.put(context, group.id, { ...group, members: [...ids].map((value) => ({ value })) });
  return reply(context, 204, null);
}
