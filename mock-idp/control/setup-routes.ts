// What an app's developer copies from OneLogin's admin pages into their own settings.
import * as z from 'zod';
import { typeOf } from '../app-types/app-types.ts';
import { directory } from '../core/directory/directory.ts';
import type { Context, Route } from '../core/http/context.ts';
import { readInput } from '../core/http/input.ts';
import { json } from '../core/http/replies.ts';
import { asTenant, inTenant, requireNamed } from './input.ts';
import type { AppSetup } from './types.ts';

const setupQuery = inTenant.extend({ app: z.string() });

async function describeApp(control: Context): Promise<Response> {
  const query = readInput(control, setupQuery);
  const context = asTenant(control, query.tenant);
  const app = requireNamed('app', directory.apps.list(context), query.app);
  const values = {
    ...(await typeOf(app).setupValues(context, app)),
    'Launch link': `${context.base}/start/${app.id}`,
  };
  const setup: AppSetup = {
    id: app.id,
    name: app.name,
    values: Object.entries(values).flatMap(([label, value]) => (value ? [{ label, value }] : [])),
  };
  return json(control, setup);
}

export const setupRoutes: Route<Context>[] = [{ methods: ['GET'], path: '/setup', resolve: describeApp }];
