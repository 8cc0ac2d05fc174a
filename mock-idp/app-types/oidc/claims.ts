import type { User } from '../../config/schema.ts';
import { activityOf } from '../../core/directory/user-activity.ts';
import { fullName, readField } from '../../core/directory/users.ts';
import type { TenantContext } from '../../core/http/context.ts';
import type { Client } from './clients.ts';
import { dialectOf } from './dialects.ts';

export type Claims = Record<string, unknown>;

const CLAIMS_BY_SCOPE = new Map(
  Object.entries({
    openid: ['sub', 'email', 'preferred_username', 'name'],
    name: ['given_name', 'family_name'],
    profile: ['given_name', 'family_name', 'updated_at', 'company', 'department', 'title'],
    email: ['email_verified'],
    phone: ['phone_number'],
    groups: ['groups'],
    params: ['params'],
  }),
);

export const USER_CLAIMS = [...new Set([...CLAIMS_BY_SCOPE.values()].flat())];

/** The claims of the scopes, and those that the `claims` parameter asked for by name. */
export function userClaims(
  context: TenantContext,
  { user, client }: { user: User; client: Client },
  scopes: string[],
  named: string[] = [],
): Claims {
  const all = allClaims(context, user, client);
  const wanted = [...['openid', ...scopes].flatMap((scope) => CLAIMS_BY_SCOPE.get(scope) ?? []), ...named];
  if (wanted.includes('groups') && !client.settings.params.groups) {
    const text = `${client.name} asked for groups, and gets none until its params map them, as in "groups: roles".`;
    context.step.notes.push({ kind: 'warning', text });
  }
  return Object.fromEntries(wanted.map((claim) => [claim, all[claim]]));
}

function allClaims(context: TenantContext, user: User, client: Client): Claims {
  const { groups, ...params } = client.settings.params;
  const { updatedAt } = activityOf(context, user.id);
  return {
    sub: String(user.id),
    email: user.email,
    email_verified: true,
    preferred_username: user.username,
    name: fullName(user),
    given_name: user.firstname,
    family_name: user.lastname,
    updated_at: dialectOf(context).legacy ? new Date(updatedAt).toISOString() : updatedAt,
    company: user.company,
    department: user.department,
    title: user.title,
    phone_number: user.phone,
    groups: groups && [readField(user, groups) ?? []].flat(),
    params: Object.fromEntries(
      Object.entries(params).map(([claim, field]) => [claim, readField(user, field)]),
    ),
  };
}
