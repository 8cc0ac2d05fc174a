import type { TrustedIdp } from '../config/trusted-idp-schema.ts';
import type { Realm } from './realm.ts';

export function listTrustedIdps(realm: Realm): TrustedIdp[] {
  return realm.tenant.trusted_idps;
}

export function trustedIdpById(realm: Realm, id: string | null | undefined): TrustedIdp | undefined {
  return listTrustedIdps(realm).find((idp) => idp.id === id);
}
