import type { Context, Route } from '../core/http/context.ts';
import { json } from '../core/http/replies.ts';
import { checkSameOrigin } from './access.ts';

export const healthRoute: Route<Context> = {
  methods: ['GET'],
  path: '/health',
  anySandbox: true,
  backChannel: true,
  resolve(context) {
    checkSameOrigin(context);
    return json(context, { status: 'ok' });
  },
};
