import type { OidcSettings } from '../../config/app-types/oidc.ts';
import type { App } from '../../config/schema.ts';
import { directory } from '../../core/directory/directory.ts';
import { parametersOf, type TenantContext } from '../../core/http/context.ts';
import { absoluteUrl } from '../../core/http/urls.ts';
import { quote, quoteAll, Refusal, type SetupLink } from '../../formats/refusal.ts';
import { dialectOf } from './dialects.ts';

/** An OIDC or OAuth app, with the settings of its kind. */
export interface Client extends App {
  settings: OidcSettings;
}

export function findClient(context: TenantContext, clientId: string): Client | undefined {
  const app = directory.apps.find(context, clientId);
  const settings = app?.[dialectOf(context).appType];
  return app && settings && { settings, ...app };
}

export function requireClient(context: TenantContext, clientId: string): Client {
  const client = findClient(context, clientId);
  if (client) return client;
  throw new Refusal({
    reason: 'unknown-client',
    code: 'invalid_client',
    title: 'client is invalid',
    cause: noSuchClient(context, clientId),
    setup: registrationLink(context, clientId),
  });
}

/** An authorization request says enough to register its client, unless an app of another type has the id. */
function registrationLink(context: TenantContext, clientId: string): SetupLink | undefined {
  const parameters = parametersOf(context);
  if (parameters.get('client_id') !== clientId || directory.apps.find(context, clientId)) return undefined;
  const needsNoSecret =
    parameters.has('code_challenge') || parameters.get('response_type')?.includes('token');
  return {
    label: 'Register this app',
    query: {
      tenant: context.tenant.key,
      type: dialectOf(context).appType,
      client_id: clientId,
      redirect_uri: parameters.get('redirect_uri'),
      auth: needsNoSecret ? 'none' : 'client_secret_basic',
    },
  };
}

export function noSuchClient(context: TenantContext, clientId: string): string {
  const { appType } = dialectOf(context);
  const known = quoteAll(directory.apps.list(context).flatMap((app) => app[appType]?.client_id ?? []));
  const missing = `${context.tenant.name} has no ${appType} app with the client_id ${quote(clientId)}.`;
  return [missing, whatElseItIs(context, clientId), `It has: ${known}.`].filter(Boolean).join(' ');
}

function whatElseItIs(context: TenantContext, id: string): string | undefined {
  if (context.tenant.api_credentials.some(({ client_id }) => client_id === id))
    return 'That is the id of an API credential, which works only for the REST API, at /auth/oauth2/v2/token.';
  const otherKind = directory.apps.find(context, id);
  if (otherKind)
    return `That is the client id of ${otherKind.name}, an ${otherKind.oidc ? 'oidc' : 'oauth'} app.`;
  const app = directory.apps.get(context, Number(id));
  return app && `That is the app id of ${app.name}.`;
}

const MISMATCH = {
  redirect_uris: [
    'unregistered-redirect-uri',
    'redirect_uri_mismatch',
    "redirect_uri did not match any client's registered redirect_uris",
  ],
  post_logout_redirect_uris: [
    'unregistered-logout-uri',
    'invalid_request',
    'post_logout_redirect_uri not registered',
  ],
} as const;

export function checkRegistered(
  context: TenantContext,
  client: Client,
  list: keyof typeof MISMATCH,
  uri: string,
): string {
  const registered = client.settings[list].map((each) => absoluteUrl(context, each));
  if (registered.includes(uri)) return uri;
  const [reason, code, title] = MISMATCH[list];
  throw new Refusal({
    reason,
    code,
    title,
    cause: `Received ${quote(uri)}. Registered for ${client.name}: ${quoteAll(registered)}.`,
    fix: `They must match exactly. Send a registered one, or add this one to ${list}.`,
    setup: {
      label: `Add this URI to ${client.name}`,
      query: { app: `${context.tenant.key}/${client.id}`, list, url: uri },
    },
  });
}
