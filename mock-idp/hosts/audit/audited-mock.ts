// The mock that an audit uses, and which URLs belong to it and to the app.
import { type Control, createControl } from '../../control/client.ts';
import type { Hosts, TenantInfo } from '../../control/types.ts';
import { isUnderDomain } from '../../core/directory/hosts.ts';
import { isLoopback } from '../node/exposure.ts';
import { waitForMock } from '../wait-for-mock.ts';
import type { AuditOptions } from './result.ts';

const CONTROL_TIMEOUT_MS = 15_000;
export const LOOPBACK_NAMES = ['localhost', '127.0.0.1', '[::1]'];

export interface AuditedMock {
  url: string;
  control: Control;
  hosts: Hosts;
  tenants: TenantInfo[];
  /** Every origin at which the mock answers. */
  origins: string[];
  /** Whether the mock answers for the URL. Its portal and demo apps count. */
  owns(url: URL): boolean;
  /** Whether the URL is one of the identity provider's, as opposed to an app's. */
  isProvider(url: URL): boolean;
  tenantAt(url: URL): TenantInfo | undefined;
}

export async function joinMock({ url, token }: Pick<AuditOptions, 'url' | 'token'>): Promise<AuditedMock> {
  const control = createControl({
    url,
    token,
    fetch: (request) => fetch(request, { signal: AbortSignal.timeout(CONTROL_TIMEOUT_MS) }),
  });
  const hosts = await waitForMock(control, url);
  const tenants = await control.tenants();
  const bases = [url, ...tenants.map((tenant) => tenant.url)].map((base) => new URL(base));
  const shared = hosts.hosts.filter((host) => !bases.some((base) => base.host === host));
  const origins = [...new Set([...bases.flatMap(aliasesOf), ...shared.map((host) => `https://${host}`)])];

  const owns = (target: URL): boolean =>
    origins.includes(target.origin) || isUnderDomain(hosts, target.hostname);
  const tenantAt = (target: URL): TenantInfo | undefined =>
    tenants
      .filter((tenant) => isUnder(new URL(tenant.url), target))
      .sort((one, other) => other.url.length - one.url.length)[0];
  const isProvider = (target: URL): boolean =>
    owns(target) &&
    !target.pathname.startsWith('/sp/') &&
    (tenantAt(target) !== undefined || shared.includes(target.host) || target.pathname.startsWith('/idp/'));
  return { url, control, hosts, tenants, origins, owns, isProvider, tenantAt };
}

/**
 * Whether the audit may send a request to the URL. The app is the start URL's host at any port, since a front end and
 * its server often differ in that.
 */
export function mayVisit(mock: AuditedMock, options: AuditOptions, url: URL): boolean {
  if (!/^https?:$/.test(url.protocol)) return false;
  const isOwn = (name: string): boolean =>
    name === url.hostname || (isLoopback(name) && isLoopback(url.hostname));
  return mock.owns(url) || appHosts(options).some(isOwn);
}

export function appHosts({ startUrl, allowHosts = [] }: AuditOptions): string[] {
  return [new URL(startUrl).hostname, ...allowHosts];
}

/** An app may know the mock as 127.0.0.1, while the audit was given localhost. */
function aliasesOf({ origin, protocol, hostname, port }: URL): string[] {
  if (!LOOPBACK_NAMES.includes(hostname)) return [origin];
  return LOOPBACK_NAMES.map((name) => new URL(`${protocol}//${name}:${port}`).origin);
}

function isUnder(base: URL, target: URL): boolean {
  const folder = base.pathname.replace(/\/?$/, '/');
  return aliasesOf(base).includes(target.origin) && `${target.pathname}/`.startsWith(folder);
}
