// The schema for editors. `npm run schema` writes it to config.schema.json; the mock never loads it.
import * as z from 'zod';
import { DESCRIPTIONS } from './descriptions.ts';
import { configSchema } from './schema.ts';

type JsonSchema = z.core.JSONSchema.JSONSchema;

export function configJsonSchema(): JsonSchema {
  const schema = z.toJSONSchema(configSchema, { io: 'input', target: 'draft-7' });
  return { title: 'Launchpath config', ...forEditors(schema, '') };
}

/** Describes each key, and allows the scalars that the reader converts. */
function forEditors(schema: JsonSchema, key: string): JsonSchema {
  const { properties, items, additionalProperties: values, anyOf } = schema;
  return {
    ...schema,
    ...convertibleTypes(schema),
    ...(properties && { properties: describe(properties, key) }),
    ...(typeof items === 'object' && !Array.isArray(items) && { items: forEditors(items, key) }),
    ...(typeof values === 'object' && { additionalProperties: forEditors(values, key) }),
    ...(anyOf && { anyOf: anyOf.map((option) => forEditors(option, key)) }),
    // A SAML app may give `metadata` in place of its required keys.
    ...(key === 'saml' && { required: undefined }),
  };
}

function describe(
  properties: NonNullable<JsonSchema['properties']>,
  parent: string,
): JsonSchema['properties'] {
  const described = Object.entries(properties).map(([key, schema]) => {
    const own = typeof schema === 'object' ? schema.description : undefined;
    const description = own ?? DESCRIPTIONS[`${parent}.${key}`] ?? DESCRIPTIONS[key];
    if (!description) throw new Error(`The key ${parent}.${key} has no description.`);
    return [key, typeof schema === 'object' ? { description, ...forEditors(schema, key) } : schema];
  });
  return Object.fromEntries(described);
}

function convertibleTypes(schema: JsonSchema): object {
  if (schema.type === 'string' && !schema.enum) return { type: ['string', 'number', 'boolean'] };
  return schema.type === 'integer' ? { type: ['integer', 'string'], pattern: '^\\d+$' } : {};
}
