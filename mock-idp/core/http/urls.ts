import type { Tenant } from '../directory/world.ts';
import type { Context } from './context.ts';

type Place = Pick<Context, 'root' | 'runtime'>;

export function tenantBase(place: Pick<Place, 'root'>, tenant: Tenant): string {
  return tenant.base_url ?? `${place.root}/idp/${tenant.key}`;
}

/** A URL of the config, made whole. One under `/idp/<key>` follows that tenant to its `base_url`. */
export function absoluteUrl(place: Place, url: string): string {
  if (!url.startsWith('/')) return url;
  const [, key = '', rest = ''] = /^\/idp\/([^/?#]+)(.*)$/s.exec(url) ?? [];
  const tenant = place.runtime.world.tenants.get(key);
  return tenant ? tenantBase(place, tenant) + rest : place.root + url;
}

export type Fields = Record<string, string | number | null | undefined>;
/** Parameters, unlike a record, can repeat a name. */
export type FormFields = Fields | URLSearchParams;

/** Percent-encodes the fields that have a value. A space is `%20`, as OneLogin writes it. */
export function encodeFields(fields: FormFields): string {
  return presentFields(fields)
    .map(([name, value]) => `${encodeURIComponent(name)}=${encodeURIComponent(value)}`)
    .join('&');
}

export function presentFields(fields: FormFields): [name: string, value: string][] {
  if (fields instanceof URLSearchParams) return [...fields];
  return Object.entries(fields).flatMap(([name, value]): [string, string][] =>
    value === undefined || value === null ? [] : [[name, String(value).replace(/\p{Surrogate}/gu, '\uFFFD')]],
  );
}

/** Adds to a URL's query, leaving what it has as it was written. */
export function withQuery(url: string, fields: Fields): string {
  const query = encodeFields(fields);
  return query ? url.replace(/(?=#)|$/, `${/^[^#]*\?/.test(url) ? '&' : '?'}${query}`) : url;
}

/** A segment of a path as text. One that is not validly encoded stays as it is. */
export function decodeSegment(segment = ''): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}
