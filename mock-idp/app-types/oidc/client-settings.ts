// What OIDC and plain OAuth apps have in common as app types.
import type { OidcSettings } from '../../config/app-types/oidc.ts';
import type { App } from '../../config/schema.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { redirect } from '../../core/http/replies.ts';
import { absoluteUrl } from '../../core/http/urls.ts';
import { Refusal } from '../../formats/refusal.ts';
import type { ApiSettings, AppUrls, SetupValues } from '../app-type.ts';
import { apiParameters } from '../shown-values.ts';

const AUTH_METHOD_CODES = { client_secret_basic: 0, client_secret_post: 1, none: 2 };

/** These protocols have no IdP-initiated flow. The app's Login URL starts an ordinary sign-in, which finds the session. */
export function openLoginUrl(context: TenantContext, app: App, { login_url }: OidcSettings): Response {
  if (login_url) return redirect(context, absoluteUrl(context, login_url));
  throw new Refusal({
    reason: 'no-login-url',
    title: 'This app cannot be launched',
    cause: `${app.name} (app ${app.id}) has no Login URL.`,
    fix: 'Set its login_url to the page of the app that starts a sign-in.',
  });
}

export function clientUrls(client: OidcSettings): AppUrls {
  return {
    start: client.login_url,
    returns: client.redirect_uris,
    logouts: client.post_logout_redirect_uris,
  };
}

export function clientValues(context: TenantContext, client: OidcSettings): SetupValues {
  return {
    'Client id': client.client_id,
    'Client secret': client.client_secret,
    'Client authentication': client.token_endpoint_auth_method,
    'Redirect URIs': lines(context, client.redirect_uris),
    'Post-logout redirect URIs': lines(context, client.post_logout_redirect_uris),
  };
}

/** The API never gives a client secret back. */
export function clientApiSettings(context: TenantContext, client: OidcSettings): ApiSettings {
  const minutes = (seconds: number | undefined): number | null => (seconds ? Math.ceil(seconds / 60) : null);
  return {
    parameters: apiParameters(client.params),
    configuration: {
      login_url: client.login_url ? absoluteUrl(context, client.login_url) : null,
      redirect_uri: lines(context, client.redirect_uris),
      post_logout_redirect_uri: lines(context, client.post_logout_redirect_uris),
      token_endpoint_auth_method: AUTH_METHOD_CODES[client.token_endpoint_auth_method],
      access_token_expiration_minutes: minutes(client.access_token_ttl),
      refresh_token_expiration_minutes: minutes(client.refresh_token_ttl),
    },
    sso: { client_id: client.client_id },
  };
}

function lines(context: TenantContext, urls: string[]): string {
  return urls.map((url) => absoluteUrl(context, url)).join('\n');
}
