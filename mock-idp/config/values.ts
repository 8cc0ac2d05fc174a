// The scalar types of the config format.
import * as z from 'zod';
import { isMapping } from './tree.ts';

export const text = z.string().trim().min(1, 'is empty');
export const secret = z.string().min(1, 'is empty');
export const id = z.number().int().positive();
export const seconds = z.number().int().positive();
export const flag = z.boolean();
export const email = text.toLowerCase().regex(/^[^\s@]+@[^\s@]+$/, 'is not an email address');
export const domain = text
  .toLowerCase()
  .overwrite((name) => name.replace(/^@/, ''))
  .regex(/^[^\s,;@/]*$/, 'is not one domain: write several as a list, [a.example, b.example]');
export const oneOf = z.enum;

/** A URL is absolute, or starts with "/" to mean the mock's own origin. Native apps may use custom schemes. */
export const url = text
  .refine(
    isUrl,
    'is not a URL: write it whole, as https://app.example/callback, or start it with "/" for the mock\'s own origin',
  )
  .refine(
    (value) => !/[\s,;](https?:\/)?\/\w/.test(value.replace(/[?#]\S*/, '')),
    'is not one URL: write several as a list, [a, b]',
  );

function isUrl(value: string): boolean {
  // Without this check, "localhost:8080/acs" would parse as a URL with the scheme "localhost".
  const isRefused = /^(javascript:|data:|vbscript:|[\w.-]+:\d+([/?#]|$))/i.test(value);
  return /^\/(?!\/)/.test(value) || (URL.canParse(value) && !isRefused);
}

/** Zod options for a rule that spans an object's keys. They make the rule run even if one of the values is invalid. */
export const besideOtherErrors = { when: ({ value }: { value: unknown }): boolean => isMapping(value) };

export const baseUrl = text
  .transform((value) => (value.includes('://') ? value : `https://${value}`))
  .refine(
    (value) => /^https?:\/\/[^?#]+$/i.test(value) && URL.canParse(value),
    'is not an http or https URL without a query, such as https://acme.example',
  )
  .transform((value) => new URL(value).href.replace(/\/+$/, ''));

export function list<T extends z.ZodType>(item: T): z.ZodDefault<z.ZodArray<T>> {
  return z.array(item).default([]);
}

/** Gives each item that has no id the next free one from `first`. */
export function numbered(first: number) {
  return <T extends { id?: number }>(items: T[]): (T & { id: number })[] => {
    const taken = new Set(items.map((item) => item.id));
    let next = first;
    return items.map((item) => {
      while (taken.has(next)) next += 1;
      return { ...item, id: item.id ?? next++ };
    });
  };
}
