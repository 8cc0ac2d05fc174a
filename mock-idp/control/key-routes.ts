import * as z from 'zod';
import {
  type KeyedRealm,
  publishedKeys,
  publishNextKey,
  retireOldKey,
  rotateKeys,
} from '../directory/tenant-keys.ts';
import type { Context, Route } from '../http/context.ts';
import { parseJson } from '../http/fetch-json.ts';
import { json } from '../http/replies.ts';
import { quote, quoteAll, Refusal } from '../refusal.ts';

const body = z.object({ tenant: z.string() });

function realmOf(context: Context): KeyedRealm {
  const { tenants } = context.runtime.world;
  const key = body.safeParse(parseJson(context.body)).data?.tenant;
  const tenant = tenants.get(key ?? '');
  if (tenant) return { ...context, tenant, party: `idp/${tenant.key}` };
  throw new Refusal({
    status: key === undefined ? 400 : 404,
    title: 'Unknown tenant',
    cause: `The body's "tenant" is ${quote(key)}.`,
    fix: `Send JSON whose "tenant" is one of ${quoteAll(tenants.keys())}.`,
  });
}

function keyRoute(path: string, change: (realm: KeyedRealm) => void): Route<Context> {
  return {
    methods: ['POST'],
    path,
    backChannel: true,
    async resolve(context) {
      const realm = realmOf(context);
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
