import { listEvents, MAX_EVENTS } from '../../core/events/event-log.ts';
import type { TenantEvent } from '../../core/events/event.ts';
import type { Route, TenantContext } from '../../core/http/context.ts';
import { quote, quoteAll, Refusal } from '../../formats/refusal.ts';
import { v1Route, v1Success } from '../envelope.ts';
import { READ_USERS_SCOPES, requireScope } from '../require-scope.ts';
import { warnOfParametersBesides, v1Item } from '../resources/answers.ts';
import { type Filter, presenter, type Resource, splitList } from '../resources/resource.ts';
import { search } from '../resources/search.ts';
import { NOT_FOUND } from '../v2-format.ts';
import { apiFields } from './fields.ts';
import { EDGE, pageOfEvents } from './page.ts';
import { eventTypes } from './types.ts';

const ID_FILTERS = ['id', 'event_type_id', 'user_id', 'directory_id'];
const FILTERS = [...ID_FILTERS, 'client_id', 'created_at', 'resolution', 'since', 'until'];
const PARAMETERS = [...FILTERS, 'limit', 'sort', 'fields', 'after_cursor', 'before_cursor'];

/** Collectors send an empty value for a filter that they do not use. */
const filter: Filter<TenantEvent> = (name, value, context) => {
  if (!value) return () => true;
  if (!ID_FILTERS.includes(name)) return undefined;
  const ids = splitList(value);
  if (ids.length === 0 || ids.some((id) => !/^\d+$/.test(id)))
    throw new Refusal({
      reason: 'api-invalid-id',
      title: `${name} must be an integer`,
      cause: `"${name}" is ${quote(value)}; expected a number, or several with commas between them.`,
    });
  const wanted = new Set<unknown>(ids.map(Number));
  return (event) => wanted.has(apiFields[name]?.(event, context));
};

const events: Resource<TenantEvent> = { name: 'Event', fields: apiFields, filter };

function list(context: TenantContext): Response {
  requireScope(context, READ_USERS_SCOPES);
  checkParameters(context);
  const present = presenter(context, events);
  const found = search(context, { ...events, flags: [EDGE] }, listEvents(context));
  const { items, pagination } = pageOfEvents(context, found);
  return v1Success(context, items.map(present), { pagination });
}

/** A collector whose filter was ignored would take every event for one that it had asked for. */
function checkParameters({ url }: TenantContext): void {
  const unknown = [...new Set(url.searchParams.keys())].filter((name) => !PARAMETERS.includes(name));
  if (unknown.length === 0) return;
  throw new Refusal({
    reason: 'api-unknown-filter',
    title: `Invalid filter(s) for Event: ${unknown.join(', ')}`,
    cause: `The list of events has no parameter ${quoteAll(unknown)}.`,
    fix: `Use some of ${PARAMETERS.join(', ')}.`,
  });
}

function show(context: TenantContext): Response {
  requireScope(context, READ_USERS_SCOPES);
  const { id } = context.segments;
  const event = listEvents(context).find((each) => String(each.id) === id);
  if (event) return v1Item(context, events, event);
  throw new Refusal({
    reason: 'api-not-found',
    status: 404,
    title: NOT_FOUND,
    cause: `${context.tenant.name} has no event with the id ${quote(id)}. It keeps the newest ${MAX_EVENTS}.`,
  });
}

/** OneLogin asks for no token here, and collectors make this call without one. */
function listTypes(context: TenantContext): Response {
  warnOfParametersBesides(context, []);
  return v1Success(context, eventTypes);
}

export const eventRoutes: Route[] = [
  v1Route('GET', '/api/1/events', list),
  v1Route('GET', '/api/1/events/types', listTypes),
  v1Route('GET', '/api/1/events/:id', show),
];
