// What an app's developer copies from OneLogin's admin pages into their own settings.
import { sha1 } from '@noble/hashes/legacy.js';
import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import * as z from 'zod';
import { OIDC, PLAIN_OAUTH } from '../app-types/oidc/dialects.ts';
import { idpAddresses } from '../app-types/saml/addresses.ts';
import { issuerOf, PASSIVE_PATH } from '../app-types/wsfed/addresses.ts';
import type { OidcSettings } from '../config/oidc-schema.ts';
import type { App, AppOf } from '../config/schema.ts';
import { isApp } from '../core/directory/apps.ts';
import { directory } from '../core/directory/directory.ts';
import type { Context, Route, TenantContext } from '../core/http/context.ts';
import { readInput } from '../core/http/input.ts';
import { json } from '../core/http/replies.ts';
import { absoluteUrl } from '../core/http/urls.ts';
import { signingKey } from '../core/keys/tenant-keys.ts';
import { fromBase64 } from '../formats/base64.ts';
import { bodyOf } from '../formats/pem.ts';
import { asTenant, inTenant, requireNamed } from './input.ts';
import type { AppSetup } from './types.ts';

type Values = Record<string, string | undefined>;

const setupQuery = inTenant.extend({ app: z.string() });

async function describeApp(control: Context): Promise<Response> {
  const query = readInput(control, setupQuery);
  const context = asTenant(control, query.tenant);
  const app = requireNamed('app', directory.apps.list(context), query.app);
  const values = { ...(await valuesOf(context, app)), 'Launch link': `${context.base}/start/${app.id}` };
  const setup: AppSetup = {
    id: app.id,
    name: app.name,
    values: Object.entries(values).flatMap(([label, value]) => (value ? [{ label, value }] : [])),
  };
  return json(control, setup);
}

async function valuesOf(context: TenantContext, app: App): Promise<Values> {
  const whole = (url: string | undefined): string | undefined => url && absoluteUrl(context, url);
  if (app.oidc) return oidcValues(context, app.oidc);
  if (app.oauth) return oauthValues(context, app.oauth);
  if (isApp(app, 'saml')) return { ...samlValues(context, app), ...(await certificateValues(context)) };
  if (app.wsfed) {
    return {
      'Issuer and metadata URL': issuerOf(context.base, app.id),
      'Sign-in URL': `${context.base}${PASSIVE_PATH}/${app.id}`,
      Realm: app.wsfed.realm,
      'Reply URL': whole(app.wsfed.reply_url),
      ...(await certificateValues(context)),
    };
  }
  return {
    'Login form URL': whole(app.form?.login_url),
    'Username field': app.form?.username_field,
    'Password field': app.form?.password_field,
    'Upstream URL': whole(app.header?.upstream_url),
    Headers: Object.keys(app.header?.headers ?? {}).join('\n'),
    Opens: whole(app.quicklink?.url),
  };
}

function oidcValues(context: TenantContext, client: OidcSettings): Values {
  const issuer = context.base + OIDC.path;
  return {
    Issuer: issuer,
    ...clientValues(context, client),
    'Discovery document': `${issuer}/.well-known/openid-configuration`,
    'Authorization endpoint': `${issuer}/auth`,
    'Token endpoint': `${issuer}/token`,
    'Userinfo endpoint': `${issuer}/me`,
    'Logout endpoint': `${issuer}/logout`,
    JWKS: `${issuer}/certs`,
  };
}

function oauthValues(context: TenantContext, client: OidcSettings): Values {
  const root = context.base + PLAIN_OAUTH.path;
  return {
    ...clientValues(context, client),
    'Authorization endpoint': `${root}/authorize`,
    'Token endpoint': `${root}/token`,
    'Profile endpoint': `${root}/profile`,
  };
}

function clientValues(context: TenantContext, client: OidcSettings): Values {
  const lines = (urls: string[]): string => urls.map((url) => absoluteUrl(context, url)).join('\n');
  return {
    'Client id': client.client_id,
    'Client secret': client.client_secret,
    'Client authentication': client.token_endpoint_auth_method,
    'Redirect URIs': lines(client.redirect_uris),
    'Post-logout redirect URIs': lines(client.post_logout_redirect_uris),
  };
}

function samlValues(context: TenantContext, app: AppOf<'saml'>): Values {
  const idp = idpAddresses(context, app);
  return {
    'Issuer and metadata URL': idp.entityId,
    'SSO URL (Redirect)': idp.redirectSsoUrl,
    'SSO URL (POST)': idp.postSsoUrl,
    'SLO URL': idp.sloUrl,
    'Your entity id': absoluteUrl(context, app.saml.entity_id),
    'Your ACS URL': absoluteUrl(context, app.saml.acs_url),
  };
}

async function certificateValues(context: TenantContext): Promise<Values> {
  const { certificate } = await signingKey(context);
  const der = fromBase64(bodyOf(certificate));
  const fingerprint = (digest: Uint8Array): string =>
    bytesToHex(digest)
      .toUpperCase()
      .replace(/..(?!$)/g, '$&:');
  return {
    'Fingerprint (SHA-1)': fingerprint(sha1(der)),
    'Fingerprint (SHA-256)': fingerprint(sha256(der)),
    Certificate: certificate.trim(),
  };
}

export const setupRoutes: Route<Context>[] = [{ methods: ['GET'], path: '/setup', resolve: describeApp }];
