// Reads the user's own proxy variables as curl does. The npm packages for this know neither CIDR ranges nor
// that `example.com` in NO_PROXY covers its subdomains.
import { BlockList, isIP } from 'node:net';
import { isLoopback } from '../node/exposure.ts';
import type { Address } from './mock-names.ts';

export interface UserProxy {
  url: URL;
  /** The headers that sign in to that proxy. */
  headers: Record<string, string>;
}

/** The proxy that a request would have gone through. Loopback never has one, since a proxy cannot reach it. */
export function userProxyFor(
  scheme: 'http' | 'https',
  address: Address,
  env: NodeJS.ProcessEnv,
): UserProxy | undefined {
  const read = (name: string): string | undefined => env[name.toLowerCase()] || env[name];
  const variable = [`${scheme.toUpperCase()}_PROXY`, 'ALL_PROXY'].find(read);
  const exceptions = (read('NO_PROXY') ?? '').toLowerCase().split(/[\s,]+/);
  if (!variable || isLoopback(address.name) || exceptions.some((entry) => matches(entry, address)))
    return undefined;

  const text = (read(variable) ?? '').replace(/^(?![a-z\d]+:\/\/)/i, 'http://');
  // The message leaves out the value, which may hold a password.
  if (!/^https?:/i.test(text) || !URL.canParse(text))
    throw new Error(
      `${variable} is not an http or https URL, and Launchpath can use no other kind of proxy.`,
    );
  const url = new URL(text);
  const credentials = Buffer.from(decodeURIComponent(`${url.username}:${url.password}`)).toString('base64');
  return { url, headers: url.username ? { 'proxy-authorization': `Basic ${credentials}` } : {} };
}

function matches(entry: string, { name, port }: Address): boolean {
  if (entry === '*') return true;
  const [, host = entry, onlyPort] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? [];
  if (onlyPort && Number(onlyPort) !== port) return false;
  const pattern = host.replace(/^\*?\.|\.$|[[\]]/g, '');
  return isIP(name) ? isInRange(name, pattern) : `.${name}`.endsWith(`.${pattern}`);
}

function isInRange(address: string, range: string): boolean {
  const [family, size]: ['ipv4' | 'ipv6', number] = isIP(address) === 4 ? ['ipv4', 32] : ['ipv6', 128];
  const [, network = '', bits = size] = /^([^/]+)(?:\/(\d+))?$/.exec(range) ?? [];
  if (isIP(network) !== isIP(address) || Number(bits) > size) return false;
  const list = new BlockList();
  list.addSubnet(network, Number(bits), family);
  return list.check(address, family);
}
