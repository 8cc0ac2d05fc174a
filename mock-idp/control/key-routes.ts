import type { Context, Route } from '../core/http/context.ts';
import { readInput } from '../core/http/input.ts';
import { json } from '../core/http/replies.ts';
import {
  type KeyedView,
  publishedKeys,
  publishNextKey,
  retireOldKey,
  rotateKeys,
} from '../core/keys/tenant-keys.ts';
import { asTenant, inTenant } from './input.ts';

function keyRoute(path: string, change: (view: KeyedView) => void): Route<Context> {
  return {
    methods: ['POST'],
    path,
    backChannel: true,
    async resolve(context) {
      const view = asTenant(context, readInput(context, inTenant).tenant);
      change(view);
      const keys = (await publishedKeys(view)).map(({ kid, certificate }, index) => ({
        kid,
        certificate,
        signing: index === 0,
      }));
      return json(context, { tenant: view.tenant.key, keys });
    },
  };
}

export const keyRoutes: Route<Context>[] = [
  keyRoute('/keys/publish-next', publishNextKey),
  keyRoute('/keys/rotate', rotateKeys),
  keyRoute('/keys/retire', retireOldKey),
];
