// Reads the bodies and queries of SCIM calls, and refuses whatever Helpdesk does not understand.
import * as z from 'zod';
import type { Context } from '../../core/http/context.ts';
import { parseJson } from '../../core/http/fetch-json.ts';
import { badInput } from '../../core/http/input.ts';
import { quote, Refusal } from '../../formats/refusal.ts';
import { MESSAGES } from './scim-replies.ts';

export const CORE = 'urn:ietf:params:scim:schemas:core:2.0';

const naming = (urn: string): z.ZodType<string[]> =>
  z.array(z.string()).refine((all) => all.includes(urn), `must include ${urn}`);
const members = z.array(z.object({ value: z.string() }));

export const userBody = z.looseObject({
  schemas: naming(`${CORE}:User`),
  userName: z.string().min(1),
  active: z.boolean().default(true),
  name: z.looseObject({ givenName: z.string().optional(), familyName: z.string().optional() }).optional(),
});

export const groupBody = z.object({
  schemas: naming(`${CORE}:Group`),
  displayName: z.string().min(1),
  members: members.default([]),
});

const patchBody = z.object({
  schemas: naming(`${MESSAGES}:PatchOp`),
  Operations: z
    .array(
      z.object({
        op: z
          .string()
          .toLowerCase()
          .pipe(z.enum(['add', 'remove'])),
        path: z.string(),
        value: members.optional(),
      }),
    )
    .min(1),
});

const paging = z.object({
  startIndex: z.coerce.number().int().default(1),
  count: z.coerce.number().int().default(100),
});

export function invalid(scimType: string, cause: string): Refusal {
  return new Refusal({ reason: 'scim-bad-request', code: scimType, title: 'Bad SCIM request', cause });
}

function check<T>(input: unknown, schema: z.ZodType<T>): T {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  throw invalid('invalidValue', badInput(result.error.issues).cause);
}

export function readBody<T>({ body }: Context, schema: z.ZodType<T>): T {
  const input = parseJson(body);
  if (input === undefined) throw invalid('invalidSyntax', 'The body is not JSON.');
  return check(input, schema);
}

/** OneLogin names a member in `value` or, in its other dialect, by a filter in the path. */
export function readMemberChanges(context: Context): { op: 'add' | 'remove'; id: string }[] {
  return readBody(context, patchBody).Operations.flatMap(({ op, path, value }) => {
    if (path === 'members' && value) return value.map((member) => ({ op, id: member.value }));
    const id = comparedValue(/^members\[(.*)\]$/.exec(path)?.[1] ?? '', 'value');
    if (id !== undefined) return [{ op, id }];
    throw invalid(
      'invalidPath',
      `The path is ${quote(path)}. It must be members, with a value, or members[value eq "ID"].`,
    );
  });
}

/** `wanted` is the value that the filter asks of `attribute`. RFC 7644 §3.4.2.4 sets the lower bounds. */
export function readQuery(
  { url }: Context,
  attribute: string,
): { wanted?: string; startIndex: number; count: number } {
  const { startIndex, count } = check(Object.fromEntries(url.searchParams), paging);
  const filter = url.searchParams.get('filter');
  const wanted = comparedValue(filter ?? '', attribute);
  if (filter !== null && wanted === undefined)
    throw invalid('invalidFilter', `The filter is ${quote(filter)}. It must be ${attribute} eq "VALUE".`);
  return { wanted, startIndex: Math.max(1, startIndex), count: Math.max(0, count) };
}

function comparedValue(filter: string, attribute: string): string | undefined {
  const [, name = '', literal = ''] = /^(\w+) +eq +(".*")$/i.exec(filter.trim()) ?? [];
  const value = name.toLowerCase() === attribute.toLowerCase() ? parseJson(literal) : undefined;
  return typeof value === 'string' ? value : undefined;
}
