// The JSON template of a SCIM app, and the names of the macros that its strings may hold.
import * as z from 'zod';
import { messageOf, quote } from '../formats/refusal.ts';
import { suggest } from './nearest.ts';
import type { Path } from './problems.ts';
import { isMapping } from './tree.ts';
import { USER_FIELDS } from './user-schema.ts';

export const MACRO = /\{\$([^{}]*)\}/g;
export const CUSTOM_FIELD_MACRO = 'user.custom_fields.';

const MACROS = [
  ...[...USER_FIELDS, 'display_name', 'active', 'manager_firstname', 'manager_lastname'].map(
    (name) => `user.${name}`,
  ),
  ...['scimusername', 'title', 'department', 'company', 'external_manager_id'].map(
    (name) => `parameters.${name}`,
  ),
];
const MAX_DEPTH = 20;

function readPasted(text: string, context: z.RefinementCtx): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const hint = /[:,[]\s*\{\$/.test(text) ? ' A macro goes inside quotes, as in "{$user.email}".' : '';
    context.addIssue({ code: 'custom', message: `is not JSON: ${messageOf(error)}.${hint}` });
    return z.NEVER;
  }
}

function problemOf(macro: string): string | undefined {
  if (MACROS.includes(macro)) return undefined;
  if (macro.startsWith(CUSTOM_FIELD_MACRO) && macro !== CUSTOM_FIELD_MACRO) return undefined;
  const custom = /^user\.custom\w*\.(.+)/.exec(macro)?.[1] ?? 'NAME';
  const known = [...MACROS, CUSTOM_FIELD_MACRO + custom].map((name) => `{$${name}}`);
  return `has the unknown macro ${quote(`{$${macro}}`)}; ${suggest(`{$${macro}}`, known)}`;
}

function checkMacros(value: unknown, context: z.RefinementCtx, path: Path = []): void {
  const report = (message: string | undefined): void =>
    void (message && context.addIssue({ code: 'custom', path: [...path], message }));
  if (path.length > MAX_DEPTH) return report(`is nested over the limit of ${MAX_DEPTH} levels`);
  if (typeof value === 'string') {
    for (const [, macro = ''] of value.matchAll(MACRO)) report(problemOf(macro));
    if (value.replace(MACRO, '').includes('{$')) report('has a macro with no closing "}"');
  } else if (Array.isArray(value)) {
    value.forEach((item, index) => checkMacros(item, context, [...path, index]));
  } else if (isMapping(value)) {
    for (const [key, inner] of Object.entries(value)) {
      // YAML reads a macro without quotes as a map with one key.
      if (/^\{?\$(user|parameters)\./.test(key))
        report(`has ${quote(key)} as a key; a macro is a value in quotes, as in "{$user.email}"`);
      else checkMacros(inner, context, [...path, key]);
    }
  }
}

const NOT_A_TEMPLATE = 'is not a template: write a map, or the text of a JSON object';
const jsonObject = z.record(z.string(), z.unknown(), NOT_A_TEMPLATE);

/** A map, or the JSON text that OneLogin's admin page shows. */
export const scimTemplate = z
  .union([z.string(), jsonObject], NOT_A_TEMPLATE)
  .transform((value, context) => (typeof value === 'string' ? readPasted(value, context) : value))
  .pipe(jsonObject.superRefine((value, context) => checkMacros(value, context)));
