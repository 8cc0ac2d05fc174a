import type { TrustedIdp } from '../../config/trusted-idp-schema.ts';
import type { TrustedIdpSwitches } from '../../control/types.ts';
import type { Realm } from './tenant-view.ts';
import { defineTable } from '../sandbox/table.ts';

/** What this sandbox changed, by Trusted IdP id. */
const switched = defineTable<Partial<TrustedIdpSwitches>>('trusted-idp-switches');

export function listTrustedIdps(realm: Realm): TrustedIdp[] {
  return realm.tenant.trusted_idps.map((idp) => {
    const changes = switched.get(realm, idp.id);
    if (!changes) return idp;
    const { jit = idp.jit !== undefined, ...flags } = changes;
    return { ...idp, ...flags, jit: jit ? (idp.jit ?? { roles: [], attributes: [] }) : undefined };
  });
}

export function trustedIdpById(realm: Realm, id: string | null | undefined): TrustedIdp | undefined {
  return listTrustedIdps(realm).find((idp) => idp.id === id);
}

/** A tenant has one default at most, so a new one replaces the old. */
export function switchTrustedIdp(realm: Realm, id: string, changes: Partial<TrustedIdpSwitches>): void {
  const change = (key: string, fields: Partial<TrustedIdpSwitches>): void =>
    switched.put(realm, key, { ...switched.get(realm, key), ...fields });
  if (changes.default) for (const idp of realm.tenant.trusted_idps) change(idp.id, { default: false });
  change(id, changes);
}
