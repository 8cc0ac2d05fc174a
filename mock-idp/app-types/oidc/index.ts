import type { OidcSettings } from '../../config/app-types/oidc.ts';
import type { AppOf } from '../../config/schema.ts';
import type { TenantContext } from '../../core/http/context.ts';
import type { AppType, SetupValues } from '../app-type.ts';
import { clientApiSettings, clientUrls, clientValues, openLoginUrl } from './client-settings.ts';
import { OIDC } from './dialects.ts';
import { oidcRoutes } from './routes.ts';

export const oidc: AppType<AppOf<'oidc'>> = {
  label: 'OIDC',
  connector: { id: 108419, authMethod: 8, description: 'OpenID Connect' },
  routes: oidcRoutes,
  startsAtApp: true,
  launch: (context, app) => openLoginUrl(context, app, app.oidc),
  urls: (app) => clientUrls(app.oidc),
  setupValues: (context, app) => oidcValues(context, app.oidc),
  apiSettings: (context, app) => clientApiSettings(context, app.oidc),
};

function oidcValues(context: TenantContext, client: OidcSettings): SetupValues {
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
