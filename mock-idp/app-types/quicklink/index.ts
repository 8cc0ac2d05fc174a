import type { AppOf } from '../../config/schema.ts';
import { redirect } from '../../core/http/replies.ts';
import { absoluteUrl } from '../../core/http/urls.ts';
import { recordAppSignIn } from '../../sign-in/sign-in-events.ts';
import type { AppType } from '../app-type.ts';

export const quicklink: AppType<AppOf<'quicklink'>> = {
  label: 'QuickLink',
  connector: { id: 900005, authMethod: 0, description: 'Password' },
  routes: [],
  onlyLinks: true,
  launch(context, app, { user }) {
    recordAppSignIn(context, app, user);
    return redirect(context, absoluteUrl(context, app.quicklink.url));
  },
  urls: (app) => ({ start: app.quicklink.url, returns: [] }),
  setupValues: (context, app) => ({ Opens: absoluteUrl(context, app.quicklink.url) }),
};
