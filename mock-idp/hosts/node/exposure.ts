// The mock signs anyone in, so it stays private unless it is told otherwise.
import type { ServerResponse } from 'node:http';
import { isIP } from 'node:net';
import type { Runtime } from '../../core/runtime.ts';
import { randomHex } from '../../formats/random.ts';
import { quote } from '../../formats/refusal.ts';
import { configuredUrls, hostNameOf } from './addresses.ts';

export function isLoopback(host: string): boolean {
  return /^(localhost|.+\.localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);
}

export function newControlToken(): string {
  return randomHex(32);
}

/** Gives the reason to refuse a Host header, if there is one. */
export type HostGuard = (header: string | undefined) => string | undefined;

interface AllowedHosts {
  /** The names besides loopback. One that starts with a dot allows that domain and all of its subdomains. */
  names: string[];
  anyAddress: boolean;
  howToAllow: (name: string) => string;
}

/**
 * A page on a stranger's domain can point that domain at this machine (DNS rebinding), and only the Host gives
 * it away. An address cannot be rebound.
 */
export function hostGuard({ names, anyAddress, howToAllow }: AllowedHosts): HostGuard {
  const known = names.map(nameOf);
  const isKnown = (name: string): boolean =>
    known.some((each) => (each.startsWith('.') ? `.${name}`.endsWith(each) : each === name));
  return (header = '') => {
    const name = nameOf(header);
    if (name && (isLoopback(name) || isKnown(name) || (anyAddress && isIP(name)))) return undefined;
    return `The Host ${quote(header)} is not known. To allow it, ${howToAllow(name || 'NAME')}.`;
  };
}

/** The names that the config makes the mock's. All of `domain` is among them, so that the mock can explain an unknown one. */
export function configuredNames(runtime: Runtime): string[] {
  const { domain } = runtime.world;
  return [...configuredUrls(runtime).map(hostNameOf), ...(domain ? [`.${domain}`] : [])];
}

export function serverHostGuard(listenHost: string, names: string[]): HostGuard {
  return hostGuard({
    names: [listenHost, ...names],
    anyAddress: !isLoopback(listenHost),
    howToAllow: (name) => `start with --allow-host ${name}`,
  });
}

/** Answers a request that reaches neither the mock nor the portal, and says why in the terminal. */
export function refusePlainly(
  { log }: Runtime,
  response: ServerResponse,
  status: number,
  reason: string,
): void {
  log(reason);
  response
    .writeHead(status, { 'content-type': 'text/plain; charset=utf-8', 'x-content-type-options': 'nosniff' })
    .end(`${reason}\n`);
}

function nameOf(host: string): string {
  // This detects an IPv6 address without brackets. Node's `isIP` could too, but this pays: its first calls take 9 ms.
  if (/^[\da-f]*:[\da-f]*:[\da-f:.]*$/i.test(host)) return host;
  return /[/\\@?#]/.test(host) || !URL.canParse(`http://${host}`)
    ? ''
    : new URL(`http://${host}`).hostname.replace(/^\[|\]$/g, '');
}
