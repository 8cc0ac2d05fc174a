import type { AppOf } from '../../config/schema.ts';
import { absoluteUrl } from '../../core/http/urls.ts';
import type { AppType } from '../app-type.ts';
import { certificateValues } from '../shown-values.ts';
import { issuerOf, PASSIVE_PATH } from './addresses.ts';
import { loadWsFedXml } from './load-xml.ts';
import { SIGN_IN } from './names.ts';
import { wsfedRoutes } from './routes.ts';

export const wsfed: AppType<AppOf<'wsfed'>> = {
  label: 'WS-Federation',
  connector: { id: 900002, authMethod: 7, description: 'WS-Federation' },
  routes: wsfedRoutes,
  launch: async (...launch) => (await loadWsFedXml()).sendToken(...launch),
  urls: (app) => ({ returns: [app.wsfed.reply_url] }),
  setupValues: async (context, app) => ({
    'Issuer and metadata URL': issuerOf(context.base, app.id),
    'Sign-in URL': `${context.base}${PASSIVE_PATH}/${app.id}`,
    Realm: app.wsfed.realm,
    'Reply URL': absoluteUrl(context, app.wsfed.reply_url),
    ...(await certificateValues(context)),
  }),
  xmlParameters: ['wresult'],
  nameMessage(parameter) {
    if (parameter('wresult')) return 'WS-Fed token';
    const action = parameter('wa');
    return action && (action === SIGN_IN ? 'WS-Fed sign-in request' : 'WS-Fed sign-out');
  },
};
