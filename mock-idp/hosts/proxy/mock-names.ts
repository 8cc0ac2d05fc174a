// Decides whether a host is the mock's. A name that is the mock's is never sent anywhere else.
import type { Control } from '../../control/client.ts';
import { type Hosts, isUnderDomain } from '../../core/directory/hosts.ts';
import { messageOf } from '../../formats/refusal.ts';
import { isLoopback } from '../node/exposure.ts';

/** Where a client wants to go. The name is in lower case, with no final dot and no brackets. */
export interface Address {
  name: string;
  port: number;
}

/** An `unknown` address is under the domain or on a tenant's host, but the mock does not answer there. */
export type Destination = { kind: 'mock'; host: string } | { kind: 'unknown' } | { kind: 'outside' };

export interface MockNames {
  /** The hosts as the mock last listed them. */
  current(): Hosts;
  /** Asks the mock for its hosts again. */
  refresh(): Promise<void>;
  /** Tells whether a name is, or ever was, the mock's. It does not ask the mock. */
  owns(name: string): boolean;
  destinationOf(address: Address): Promise<Destination>;
}

/** The URL parser has already undone capitals, percent signs and Unicode look-alikes. */
export function addressOf({ hostname, port, protocol }: URL): Address {
  return {
    name: hostname.replace(/^\[|\]$|\.+$/g, ''),
    port: Number(port || (protocol === 'https:' ? 443 : 80)),
  };
}

export function authorityOf({ name, port }: Address): string {
  return `${name.includes(':') ? `[${name}]` : name}:${port}`;
}

export async function followMockNames(control: Control, url: string): Promise<MockNames> {
  let current: Hosts = { hosts: [] };
  // These sets only grow, so that a mistake in the config cannot send a running program to the real host.
  const domains = new Set<string>();
  const names = new Set<string>();

  async function refresh(): Promise<void> {
    current = await control.hosts().catch((cause: unknown) => {
      throw new Error(`The mock at ${url} did not list its hosts: ${messageOf(cause)}`, { cause });
    });
    if (current.domain) domains.add(current.domain);
    for (const host of current.hosts) names.add(addressOf(new URL(`http://${host}`)).name);
  }

  // The user's own app shares loopback with any tenant that lives there.
  const owns = (name: string): boolean =>
    [...domains].some((domain) => isUnderDomain({ domain }, name)) || (names.has(name) && !isLoopback(name));

  const hostAt = ({ name, port }: Address): string | undefined =>
    current.hosts.find((host) =>
      ['http', 'https'].some((scheme) => {
        const served = addressOf(new URL(`${scheme}://${host}`));
        return served.name === name && served.port === port;
      }),
    );

  async function destinationOf(address: Address): Promise<Destination> {
    // A reload may have just added this name, so nothing leaves the machine until the mock has been asked.
    if (!hostAt(address) && (owns(address.name) || !isLoopback(address.name))) await refresh();
    const host = hostAt(address);
    return host ? { kind: 'mock', host } : { kind: owns(address.name) ? 'unknown' : 'outside' };
  }

  await refresh();
  return { current: () => current, refresh, owns, destinationOf };
}
