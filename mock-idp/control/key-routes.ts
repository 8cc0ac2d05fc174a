import {
  type KeyedRealm,
  publishedKeys,
  publishNextKey,
  retireOldKey,
  rotateKeys,
} from '../core/keys/tenant-keys.ts';
import type { Context, Route } from '../core/http/context.ts';
import { json } from '../core/http/replies.ts';
import { asTenant, inTenant, readInput } from './input.ts';

function keyRoute(path: string, change: (realm: KeyedRealm) => void): Route<Context> {
  return {
    methods: ['POST'],
    path,
    backChannel: true,
    async resolve(context) {
      const realm = asTenant(context, readInput(context, inTenant).tenant);
      change(realm);
      const keys = (await publishedKeys(realm)).map(({ kid, certificate }, index) => ({
        kid,
        certificate,
        signing: index === 0,
      }));
      return json(context, { tenant: realm.tenant.key, keys });
    },
  };
}

export const keyRoutes: Route<Context>[] = [
  keyRoute('/keys/publish-next', publishNextKey),
  keyRoute('/keys/rotate', rotateKeys),
  keyRoute('/keys/retire', retireOldKey),
];
