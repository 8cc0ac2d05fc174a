// The keys of the party that answers, be it a tenant or a demo app.
import type { Tenant } from '../directory/world.ts';
import type { Context } from '../http/context.ts';
import type { LoadedKey } from './keys.ts';
import { publishedKeys, signingKey } from './tenant-keys.ts';

export function ownSigningKey(context: Context): Promise<LoadedKey> {
  const tenant = ownTenant(context);
  // The underscore keeps the name of an app's key apart from any tenant's.
  return tenant
    ? signingKey({ ...context, tenant })
    : context.runtime.keys.get(context.party.replace('/', '_'));
}

export async function ownPrivateKeys(context: Context): Promise<JsonWebKey[]> {
  const tenant = ownTenant(context);
  const keys = tenant ? await publishedKeys({ ...context, tenant }) : [await ownSigningKey(context)];
  return keys.map((key) => key.privateJwk);
}

function ownTenant({ runtime, party }: Context): Tenant | undefined {
  return runtime.world.tenants.get(party.replace(/^idp\//, ''));
}
