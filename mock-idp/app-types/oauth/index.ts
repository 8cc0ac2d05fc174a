import type { OidcSettings } from '../../config/app-types/oidc.ts';
import type { AppOf } from '../../config/schema.ts';
import type { TenantContext } from '../../core/http/context.ts';
import type { AppType, SetupValues } from '../app-type.ts';
import { clientApiSettings, clientUrls, clientValues, openLoginUrl } from '../oidc/client-settings.ts';
import { PLAIN_OAUTH } from '../oidc/dialects.ts';
import { oauthRoutes } from './routes.ts';

export const oauth: AppType<AppOf<'oauth'>> = {
  label: 'OAuth 2.0',
  connector: { id: 900001, authMethod: 3, description: 'API' },
  routes: oauthRoutes,
  startsAtApp: true,
  launch: (context, app) => openLoginUrl(context, app, app.oauth),
  urls: (app) => clientUrls(app.oauth),
  setupValues: (context, app) => oauthValues(context, app.oauth),
  apiSettings: (context, app) => clientApiSettings(context, app.oauth),
};

function oauthValues(context: TenantContext, client: OidcSettings): SetupValues {
  const root = context.base + PLAIN_OAUTH.path;
  return {
    ...clientValues(context, client),
    'Authorization endpoint': `${root}/authorize`,
    'Token endpoint': `${root}/token`,
    'Profile endpoint': `${root}/profile`,
  };
}
