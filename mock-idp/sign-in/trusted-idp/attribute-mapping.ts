// Maps a Trusted IdP's attributes to user fields, by the rows of its just-in-time (JIT) settings.
import type { JitRow } from '../../config/trusted-idp-schema.ts';
import type { UpstreamAnswer } from './upstream.ts';

type Attributes = UpstreamAnswer['attributes'];

const PLACEHOLDER = /\{tidp\.([^{}]+)\}/g;
const WS_CLAIMS = 'http://schemas.xmlsoap.org/ws/2005/05/identity/claims';

/** The names that OIDC, OneLogin, LDAP and Microsoft give these fields. */
const USUAL_NAMES = {
  email: ['email', 'User.email', 'mail', 'urn:oid:0.9.2342.19200300.100.1.3', `${WS_CLAIMS}/emailaddress`],
  firstname: [
    'given_name',
    'User.FirstName',
    'firstName',
    'givenName',
    'urn:oid:2.5.4.42',
    `${WS_CLAIMS}/givenname`,
  ],
  lastname: ['family_name', 'User.LastName', 'lastName', 'sn', 'urn:oid:2.5.4.4', `${WS_CLAIMS}/surname`],
};

/** Adds a row for each well-known attribute that the IdP sent, unless the configured rows already map its field. */
export function defaultRows(rows: JitRow[], attributes: Attributes): JitRow[] {
  return Object.entries(USUAL_NAMES).flatMap(([field, names]) => {
    const value = names.find((name) => sentValues(attributes, name).length > 0);
    if (!value || rows.some((row) => row.field === field)) return [];
    return [{ value, field, required: false, updatable: false }];
  });
}

export function namesReadBy(rows: JitRow[]): string[] {
  return rows.flatMap(({ value }) => {
    const names = [...value.matchAll(PLACEHOLDER)].map(([, name = '']) => name);
    return names.length > 0 ? names : [value];
  });
}

/**
 * A row that names one attribute gives all of its values, and a template gives one value. There are no values
 * if an attribute is missing.
 */
export function valuesOf(row: JitRow, attributes: Attributes): string[] {
  const names = namesReadBy([row]);
  const [first = ''] = names;
  if (row.value === first || row.value === `{tidp.${first}}`) return sentValues(attributes, first);
  if (names.some((name) => sentValues(attributes, name).length === 0)) return [];
  return [row.value.replace(PLACEHOLDER, (_, name: string) => sentValues(attributes, name)[0] ?? '')];
}

function sentValues(attributes: Attributes, name: string): string[] {
  return (attributes.get(name) ?? []).map((value) => value.trim()).filter(Boolean);
}
