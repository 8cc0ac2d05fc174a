import type { LoadedKey } from '../directory/keys.ts';
import { publishedKeys } from '../directory/tenant-keys.ts';
import type { Context } from '../http/context.ts';

/** A demo app's key. The underscore keeps its name apart from any tenant's. */
export function appKey({ runtime, party }: Context): Promise<LoadedKey> {
  return runtime.keys.get(party.replace('/', '_'));
}

/** What the party that answers can decrypt with, be it a tenant or a demo app. */
export async function ownPrivateKeys(context: Context): Promise<JsonWebKey[]> {
  const tenant = context.runtime.world.tenants.get(context.party.replace(/^idp\//, ''));
  const keys = tenant ? await publishedKeys({ ...context, tenant }) : [await appKey(context)];
  return keys.map((key) => key.privateJwk);
}
