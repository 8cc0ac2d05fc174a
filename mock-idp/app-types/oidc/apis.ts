// A tenant's APIs, which OneLogin calls API authorization servers. A request names one by `resource` (RFC 8707).
import type { Api } from '../../config/api-schema.ts';
import type { User } from '../../config/schema.ts';
import { readField } from '../../core/directory/users.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { warn } from '../../core/http/refusals.ts';
import { quote, quoteAll, Refusal } from '../../formats/refusal.ts';
import type { Claims } from './claims.ts';
import type { Client } from './clients.ts';
import type { Grant } from './grants.ts';

/** Gives the API that `resource` names, if there is one, and refuses a client that the API does not list. */
function apiFor(
  { tenant }: TenantContext,
  { settings }: Client,
  resource: string | undefined,
): Api | undefined {
  const api = tenant.apis.find((each) => each.resource === resource);
  if (!api || api.clients.length === 0 || api.clients.includes(settings.client_id)) return api;
  throw invalidTarget(
    'client-not-in-api',
    `The API ${quote(resource)} does not list the client ${quote(settings.client_id)}. It lists: ${quoteAll(api.clients)}.`,
    "Add the client id to the API's clients.",
  );
}

/** A resource that names no API only sets the audience. Where the tenant has APIs, that is probably a slip. */
export function requestedApi(
  context: TenantContext,
  client: Client,
  resource: string | undefined,
): Api | undefined {
  const api = apiFor(context, client, resource);
  const known = context.tenant.apis.map((each) => each.resource);
  if (!api && resource !== undefined && known.length > 0) {
    warn(
      context,
      `The resource ${quote(resource)} only sets the audience, because it is none of the tenant's APIs: ${quoteAll(known)}.`,
    );
  }
  return api;
}

/** RFC 8707 §2.2: a token request may name its grant's API again, but no other. */
export function checkSameApi(context: TenantContext, client: Client, grant: Grant): void {
  const resource = context.form.get('resource') || grant.resource;
  const api = apiFor(context, client, grant.resource) ?? apiFor(context, client, resource);
  if (!api || resource === grant.resource) return;
  throw invalidTarget(
    'resource-changed',
    `The resource is ${quote(resource)}, but the grant was made for ${quote(grant.resource)}.`,
    'Send the same resource in the authorization request.',
  );
}

/** What an access token for an API has besides the usual claims. Its `aud` is a list even if it has one value. */
export function apiClaims(
  context: TenantContext,
  client: Client,
  resource: string | undefined,
  user: User | undefined,
): (Claims & { aud: string[] }) | undefined {
  const api = apiFor(context, client, resource);
  if (!api) return undefined;
  const ofUser = Object.entries(api.claims).map(
    ([claim, field]) => [claim, user && readField(user, field)] as const,
  );
  return {
    ...Object.fromEntries(ofUser),
    aud: api.audiences.length > 0 ? api.audiences : [api.resource],
    azp: client.settings.client_id,
  };
}

function invalidTarget(reason: string, cause: string, fix: string): Refusal {
  return new Refusal({ reason, code: 'invalid_target', title: 'resource is not allowed', cause, fix });
}
