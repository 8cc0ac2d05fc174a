// The scalar types of the config format.
import * as z from 'zod';

export const text = z.string().trim().min(1, 'is empty');
export const secret = z.string().min(1, 'is empty');
export const id = z.number().int().positive();
export const seconds = z.number().int().positive();
export const flag = z.boolean();
export const email = text.toLowerCase().regex(/^[^\s@]+@[^\s@]+$/, 'is not an email address');
export const domain = text.toLowerCase().overwrite((name) => name.replace(/^@/, ''));
export const oneOf = z.enum;

/** Absolute, or starting with "/" for the mock's own origin. Custom schemes serve native apps. */
export const url = text.refine(
  (value) => /^\/(?!\/)/.test(value) || (URL.canParse(value) && !/^(javascript|data|vbscript):/i.test(value)),
  'is not a URL: write it whole, as https://app.example/callback, or start it with "/" for the mock\'s own origin',
);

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
