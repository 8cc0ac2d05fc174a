import type { TrustedIdp } from '../../config/trusted-idp-schema.ts';
import { defineTable } from '../sandbox/table.ts';
import { currentRoleName } from './role-holders.ts';
import type { TenantView } from './tenant-view.ts';

/** The settings of a Trusted IdP that a sandbox can change. */
export interface TrustedIdpSwitches {
  default: boolean;
  send_login_hint: boolean;
  jit: boolean;
}

/** What this sandbox changed, by Trusted IdP id. */
const switched = defineTable<Partial<TrustedIdpSwitches>>('trusted-idp-switches');

export function listTrustedIdps(view: TenantView): TrustedIdp[] {
  return view.tenant.trusted_idps.map((configured) => {
    const idp = withCurrentRoles(view, configured);
    const changes = switched.get(view, idp.id);
    if (!changes) return idp;
    const { jit = idp.jit !== undefined, ...flags } = changes;
    return { ...idp, ...flags, jit: jit ? (idp.jit ?? { roles: [], attributes: [] }) : undefined };
  });
}

function withCurrentRoles(view: TenantView, idp: TrustedIdp): TrustedIdp {
  if (!idp.jit) return idp;
  return {
    ...idp,
    jit: { ...idp.jit, roles: idp.jit.roles.flatMap((name) => currentRoleName(view, name) ?? []) },
  };
}

export function trustedIdpById(view: TenantView, id: string | null | undefined): TrustedIdp | undefined {
  return listTrustedIdps(view).find((idp) => idp.id === id);
}

/** A tenant has one default at most, so a new one replaces the old. */
export function switchTrustedIdp(view: TenantView, id: string, changes: Partial<TrustedIdpSwitches>): void {
  const change = (key: string, fields: Partial<TrustedIdpSwitches>): void =>
    switched.put(view, key, { ...switched.get(view, key), ...fields });
  if (changes.default) for (const idp of view.tenant.trusted_idps) change(idp.id, { default: false });
  change(id, changes);
}
