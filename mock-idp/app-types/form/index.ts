import type { AppOf } from '../../config/schema.ts';
import { absoluteUrl } from '../../core/http/urls.ts';
import type { AppType } from '../app-type.ts';
import { launchByForm } from './launch.ts';
import { formCredentialRoutes } from './routes.ts';

export const form: AppType<AppOf<'form'>> = {
  label: 'Form',
  connector: { id: 900003, authMethod: 6, description: 'Form-based auth' },
  routes: formCredentialRoutes,
  launch: launchByForm,
  urls: (app) => ({ returns: [app.form.login_url] }),
  setupValues: (context, app) => ({
    'Login form URL': absoluteUrl(context, app.form.login_url),
    'Username field': app.form.username_field,
    'Password field': app.form.password_field,
  }),
};
