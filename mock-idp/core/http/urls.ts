import type { Tenant } from '../directory/world.ts';
import type { Context } from './context.ts';

type RootedRuntime = Pick<Context, 'root' | 'runtime'>;

export function tenantBase(mock: Pick<RootedRuntime, 'root'>, tenant: Tenant): string {
  return tenant.base_url ?? `${mock.root}/idp/${tenant.key}`;
}

/** Makes a URL from the config absolute. A path under `/idp/<key>` uses that tenant's `base_url`, if any. */
export function absoluteUrl(mock: RootedRuntime, url: string): string {
  if (!url.startsWith('/')) return url;
  const [, key = '', rest = ''] = /^\/idp\/([^/?#]+)(.*)$/s.exec(url) ?? [];
  const tenant = mock.runtime.world.tenants.get(key);
  return tenant ? tenantBase(mock, tenant) + rest : mock.root + url;
}

export type Fields = Record<string, string | number | null | undefined>;
/** Use `URLSearchParams` where a name has to appear more than once. */
export type FormFields = Fields | URLSearchParams;

/** Percent-encodes the fields that have a value. A space is `%20`, as OneLogin writes it. */
export function encodeFields(fields: FormFields): string {
  return presentFields(fields)
    .map(([name, value]) => `${encodeURIComponent(name)}=${encodeURIComponent(value)}`)
    .join('&');
}

export function presentFields(fields: FormFields): [name: string, value: string][] {
  if (fields instanceof URLSearchParams) return [...fields];
  return Object.entries(fields)
    .filter(([, value]) => value !== undefined && value !== null)
    .map(([name, value]) => [name, String(value).replace(/\p{Surrogate}/gu, '\uFFFD')]);
}

/** Adds to a URL's query, leaving what it has as it was written. */
export function withQuery(url: string, fields: Fields): string {
  const query = encodeFields(fields);
  return query ? url.replace(/(?=#)|$/, `${/^[^#]*\?/.test(url) ? '&' : '?'}${query}`) : url;
}

/** Decodes one segment of a path. A segment that is not validly encoded is returned unchanged. */
export function decodeSegment(segment = ''): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}
