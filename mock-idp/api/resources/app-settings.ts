// What an app's admin pages would show, under the API's names. A client secret is never read back.
import { idpAddresses } from '../../app-types/saml/addresses.ts';
import type { App, AppOf } from '../../config/schema.ts';
import { isApp } from '../../core/directory/apps.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { absoluteUrl } from '../../core/http/urls.ts';
import { signingKey } from '../../core/keys/tenant-keys.ts';

export type AppSettings = Record<'parameters' | 'configuration' | 'sso', object>;

const AUTH_METHOD_CODES = { client_secret_basic: 0, client_secret_post: 1, none: 2 };

export async function appSettings(context: TenantContext, app: App): Promise<AppSettings> {
  if (isApp(app, 'saml')) return samlSettings(context, app);
  const client = app.oidc ?? app.oauth;
  return client ? clientSettings(context, client) : { parameters: {}, configuration: {}, sso: {} };
}

async function samlSettings(context: TenantContext, app: AppOf<'saml'>): Promise<AppSettings> {
  const { entityId, postSsoUrl, sloUrl } = idpAddresses(context, app);
  const { certificate } = await signingKey(context);
  const { saml } = app;
  return {
    parameters: parametersOf(saml.attributes),
    configuration: {
      audience: absoluteUrl(context, saml.entity_id),
      consumer_url: absoluteUrl(context, saml.acs_url),
      recipient: absoluteUrl(context, saml.acs_url),
      logout_url: saml.slo_url ? absoluteUrl(context, saml.slo_url) : null,
      relaystate: saml.relay_state ?? null,
      signature_algorithm: saml.signature_algorithm,
    },
    sso: {
      issuer: entityId,
      metadata_url: entityId,
      // OneLogin's name for the IdP's own sign-in endpoint.
      acs_url: postSsoUrl,
      sls_url: sloUrl,
      certificate: { id: 1, name: context.tenant.name, value: certificate },
    },
  };
}

function clientSettings(context: TenantContext, client: AppOf<'oidc'>['oidc']): AppSettings {
  const lines = (urls: string[]): string => urls.map((url) => absoluteUrl(context, url)).join('\n');
  const minutes = (seconds: number | undefined): number | null => (seconds ? Math.ceil(seconds / 60) : null);
  return {
    parameters: parametersOf(client.params),
    configuration: {
      login_url: client.login_url ? absoluteUrl(context, client.login_url) : null,
      redirect_uri: lines(client.redirect_uris),
      post_logout_redirect_uri: lines(client.post_logout_redirect_uris),
      token_endpoint_auth_method: AUTH_METHOD_CODES[client.token_endpoint_auth_method],
      access_token_expiration_minutes: minutes(client.access_token_ttl),
      refresh_token_expiration_minutes: minutes(client.refresh_token_ttl),
    },
    sso: { client_id: client.client_id },
  };
}

function parametersOf(mapping: Record<string, string>): object {
  return Object.fromEntries(
    Object.entries(mapping).map(([name, field], index) => [
      name,
      { id: index + 1, label: name, user_attribute_mappings: field },
    ]),
  );
}
