// The host names that the mock answers for, besides its own root.
import { sharedHosts } from '../../config/domain.ts';
import type { World } from './world.ts';

export interface Hosts {
  /** The config's `domain`. Every name under it is the mock's, even one that `hosts` does not list. */
  domain?: string;
  /** The shared hosts and each tenant's host. A host has a port only if that is not its scheme's default. */
  hosts: string[];
}

export function hostsOf({ domain, tenants }: World): Hosts {
  const own = [...tenants.values()].flatMap(({ base_url }) => (base_url ? [new URL(base_url).host] : []));
  return { domain, hosts: [...new Set([...sharedHosts(domain).keys(), ...own])] };
}

/** Tells whether a host name is the domain itself or a name under it. A final dot makes no difference. */
export function isUnderDomain({ domain }: Pick<Hosts, 'domain'>, hostname: string): boolean {
  return domain !== undefined && `.${hostname.toLowerCase().replace(/\.$/, '')}`.endsWith(`.${domain}`);
}
