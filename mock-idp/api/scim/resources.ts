// How a resource is named in a path or a filter, and how the server's answers are read.
import * as z from 'zod';

const MAX_ID_LENGTH = 1000;

/** A URL cannot hold "." or ".." as a segment, however it is encoded. */
const resourceId = z
  .union([z.string().max(MAX_ID_LENGTH), z.number().transform(String)])
  .refine((id) => !/^\.{0,2}$|\p{Surrogate}/u.test(id));

export const resource = z.object({ id: resourceId });

const listed = resource.extend({
  userName: z.string().nullish(),
  displayName: z.string().nullish(),
  active: z.unknown().optional(),
});

export type Listed = z.output<typeof listed>;

/** RFC 7644 §3.4.2: `Resources` may be left out of an empty list. */
export const listResponse = z
  .object({ totalResults: z.coerce.number().optional(), Resources: z.array(listed).nullish() })
  .refine(({ totalResults, Resources }) => Resources ?? totalResults === 0)
  .transform(({ totalResults = 0, Resources }) => ({ total: totalResults, resources: Resources ?? [] }));

export function pathOf(kind: 'Users' | 'Groups', id: string): string {
  return `/${kind}/${encodeURIComponent(id)}`;
}

/** A filter's value is a JSON string (RFC 7644 §3.4.2.2). OneLogin writes a space as `+`, and ends with `&`. */
export function filterQuery(attribute: string, value: string): string {
  return `?${new URLSearchParams({ filter: `${attribute} eq ${JSON.stringify(value)}` })}&`;
}

/** RFC 7643 makes neither `userName` nor a group's `displayName` case-exact. */
export function isSameName(one: string | null | undefined, other: string): boolean {
  return one?.toLowerCase() === other.toLowerCase();
}
