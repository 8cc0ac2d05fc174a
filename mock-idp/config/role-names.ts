import { mappingsAt } from './tree.ts';

const HOLDERS = [
  ['users', '*'],
  ['apps', '*'],
  ['trusted_idps', '*', 'jit'],
];

/**
 * Writes each of a tenant's roles as a map. Then it corrects the letter case of each reference to a role, unless
 * two roles differ only in letter case.
 */
export function spellRoles(draft: unknown): void {
  for (const [tenant] of mappingsAt(draft, ['tenants', '*'])) {
    if (Array.isArray(tenant.roles))
      tenant.roles = tenant.roles.map((role) => (typeof role === 'string' ? { name: role } : role));
    const spellings = new Map<unknown, unknown>();
    for (const [{ name }] of mappingsAt(tenant, ['roles', '*']))
      spellings.set(lowered(name), spellings.has(lowered(name)) ? undefined : name);
    for (const [holder] of HOLDERS.flatMap((pattern) => [...mappingsAt(tenant, pattern)])) {
      for (const key of ['roles', 'admin_of']) {
        const names = holder[key];
        if (Array.isArray(names)) holder[key] = names.map((name) => spellings.get(lowered(name)) ?? name);
      }
    }
  }
}

function lowered(name: unknown): unknown {
  return typeof name === 'string' ? name.trim().toLowerCase().normalize() : name;
}
