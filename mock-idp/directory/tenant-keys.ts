import type { KeyRing, LoadedKey } from './keys.ts';
import type { Realm } from './realm.ts';

export interface KeyedRealm extends Realm {
  runtime: { keys: KeyRing };
}

/** The key that the tenant signs with. */
export function signingKey({ runtime, tenant }: KeyedRealm): Promise<LoadedKey> {
  return runtime.keys.get(tenant.key);
}

/** The keys for the tenant's JWKS and metadata, the signing key first. */
export async function publishedKeys(realm: KeyedRealm): Promise<LoadedKey[]> {
  return [await signingKey(realm)];
}
