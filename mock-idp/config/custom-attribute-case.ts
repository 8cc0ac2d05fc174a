// The names of custom attributes are case-sensitive, and a spreadsheet's headings are often in capitals.
import { quote } from '../formats/refusal.ts';
import type { Path, Problem } from './problems.ts';
import { mappingsAt } from './tree.ts';
import { CUSTOM_FIELD_PREFIX } from './user-schema.ts';

/** Warns where an app or an API reads a custom attribute that the users have only in another letter case. */
export function* miscasedAttributes(draft: unknown): Generator<Problem> {
  for (const [tenant, at] of mappingsAt(draft, ['tenants', '*'])) {
    const held = [...mappingsAt(tenant, ['users', '*', 'custom_attributes'])];
    const names = new Set(held.flatMap(([attributes]) => Object.keys(attributes)));
    const spellings = new Map([...names].map((name) => [name.toLowerCase(), name]));
    for (const [name, path] of attributesRead({ apps: tenant.apps, apis: tenant.apis }, at)) {
      const other = spellings.get(name.toLowerCase());
      if (other === undefined || names.has(name)) continue;
      const message = `no user has the custom attribute ${quote(name)}, but one has ${quote(other)}: use the same letter case`;
      yield { path, message };
    }
  }
}

function* attributesRead(value: unknown, path: Path): Generator<[string, Path]> {
  if (typeof value === 'string' && value.startsWith(CUSTOM_FIELD_PREFIX))
    yield [value.slice(CUSTOM_FIELD_PREFIX.length), path];
  if (typeof value !== 'object' || value === null) return;
  for (const [key, inner] of Object.entries(value))
    yield* attributesRead(inner, [...path, Array.isArray(value) ? Number(key) : key]);
}
