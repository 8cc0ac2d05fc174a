// The `fields` of the login call, which chooses what its answers say of the user.
import * as z from 'zod';
import type { User } from '../../config/schema.ts';
import { CUSTOM_FIELD_PREFIX } from '../../config/user-schema.ts';
import { readField } from '../../core/directory/users.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { checkFieldNames, pickFields, splitList } from '../resources/resource.ts';
import { v1User } from '../resources/users.ts';
import { userSummary } from './second-factor.ts';

/** The names are stored until the MFA step, so their size has a limit. */
const MAX_LENGTH = 2000;

export const fieldsSchema = z.string().max(MAX_LENGTH).nullish();

const isCustom = (name: string): boolean => name.startsWith(CUSTOM_FIELD_PREFIX);

export function readUserFields(context: TenantContext, text: string | null | undefined): string[] {
  const names = splitList(text ?? null);
  checkFieldNames(
    context,
    v1User,
    names.filter((name) => !isCustom(name)),
    'display',
  );
  return names;
}

export function describeUser(context: TenantContext, user: User, names: string[]): object {
  if (names.length === 0) return userSummary(user);
  const standard = pickFields(context, v1User, user, ['id', ...names.filter((name) => !isCustom(name))]);
  const custom = names
    .filter(isCustom)
    .map((name): [string, unknown] => [
      name.slice(CUSTOM_FIELD_PREFIX.length),
      readField(user, name) ?? null,
    ]);
  return custom.length > 0 ? { custom_attributes: Object.fromEntries(custom), ...standard } : standard;
}
