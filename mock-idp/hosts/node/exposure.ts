// The mock signs anyone in, so it stays private unless it is told otherwise.
import { isIP } from 'node:net';
import { randomHex } from '../../formats/random.ts';
import { quote } from '../../formats/refusal.ts';

export function isLoopback(host: string): boolean {
  return /^(localhost|.+\.localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);
}

export function newControlToken(): string {
  return randomHex(32);
}

/**
 * Gives the reason to refuse a Host header, if there is one. A page on a stranger's domain can point that
 * domain at this machine (DNS rebinding), and only the Host gives it away. An address cannot be rebound.
 */
export function hostGuard(
  listenHost: string,
  names: string[],
): (header: string | undefined) => string | undefined {
  const known = new Set([listenHost, ...names].map(nameOf));
  let lastAllowed: string | undefined;
  return (header = '') => {
    if (header === lastAllowed) return undefined;
    const name = nameOf(header);
    if (name && (isLoopback(name) || known.has(name) || (!isLoopback(listenHost) && isIP(name)))) {
      lastAllowed = header;
      return undefined;
    }
    return `The Host ${quote(header)} is not known. To allow it, start with --allow-host ${name || 'NAME'}.`;
  };
}

function nameOf(host: string): string {
  // This detects an IPv6 address without brackets. Node's `isIP` could too, but its first call is slow.
  if (/^[\da-f]*:[\da-f]*:[\da-f:.]*$/i.test(host)) return host;
  return /[/\\@?#]/.test(host) || !URL.canParse(`http://${host}`)
    ? ''
    : new URL(`http://${host}`).hostname.replace(/^\[|\]$/g, '');
}
