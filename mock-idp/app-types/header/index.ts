import type { AppOf } from '../../config/schema.ts';
import { redirect } from '../../core/http/replies.ts';
import { absoluteUrl } from '../../core/http/urls.ts';
import type { AppType } from '../app-type.ts';
import { mountOf, PROXY_PATH } from './addresses.ts';
import { proxyRoutes } from './routes.ts';

export const header: AppType<AppOf<'header'>> = {
  label: 'Headers',
  connector: { id: 900004, authMethod: 3, description: 'API' },
  routes: proxyRoutes,
  behindProxy: true,
  launch: (context, app) => redirect(context, `${mountOf(context, app).proxy}/`),
  urls(app, tenant) {
    const proxy = `/idp/${tenant.key}${PROXY_PATH}/${app.id}/`;
    return { start: proxy, returns: [app.header.upstream_url, proxy] };
  },
  setupValues: (context, app) => ({
    'Upstream URL': absoluteUrl(context, app.header.upstream_url),
    Headers: Object.keys(app.header.headers).join('\n'),
  }),
};
