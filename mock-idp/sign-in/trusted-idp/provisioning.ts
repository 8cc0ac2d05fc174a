import { completeUser, type User } from '../../config/schema.ts';
import type { JitRow } from '../../config/trusted-idp-schema.ts';
import { CUSTOM_FIELD_PREFIX } from '../../config/user-schema.ts';
import { email } from '../../config/values.ts';
import { directory, newUserId } from '../../core/directory/directory.ts';
import { links, recordProvisioned } from '../../core/directory/provisioned-users.ts';
import { identifiersOf } from '../../core/directory/world.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { quote, quoteAll, Refusal } from '../../formats/refusal.ts';
import { checkStatus } from '../rules.ts';
import { failedSignIn } from '../sign-in-events.ts';
import { defaultRows, valuesOf } from './attribute-mapping.ts';
import type { UpstreamAnswer } from './upstream.ts';

type Draft = Parameters<typeof completeUser>[0];

const linkKey = ({ idp, subject }: UpstreamAnswer): string => JSON.stringify([idp.id, subject]);

/**
 * Finds the hub's account for the user whom a Trusted IdP authenticated. If the IdP has JIT on, it creates or
 * updates the account.
 */
export function accountFor(context: TenantContext, answer: UpstreamAnswer): User {
  const linkedId = links.get(context, linkKey(answer));
  const linked = linkedId === undefined ? undefined : directory.users.get(context, linkedId);
  const user = linked ?? directory.users.find(context, answer.identifier);
  if (user) checkStatus(context, user);
  // The actor is set on a copy, because only the changes to the account are the work of JIT.
  const byJit = { ...context, actor: { system: `Trusted IdP: ${answer.idp.name}` } };
  try {
    if (!user) return provision(byJit, answer);
    const rows = answer.idp.jit?.attributes.filter((row) => row.updatable) ?? [];
    return rows.length > 0 ? applyRows(byJit, answer, user, rows) : user;
  } catch (error) {
    throw error instanceof Refusal ? failedSignIn(context, user ?? answer.identifier, error) : error;
  }
}

function provision(context: TenantContext, answer: UpstreamAnswer): User {
  const { idp, identifier, attributes } = answer;
  if (!idp.jit) {
    throw new Refusal({
      reason: 'no-account',
      status: 403,
      title: 'No account',
      cause: `${idp.name} vouched for ${quote(identifier)}, who has no account at ${context.tenant.name}.`,
      fix: `Add the user, or turn on just-in-time provisioning (jit) for ${idp.name}.`,
    });
  }
  const blank: Draft = {
    id: newUserId(context),
    username: identifier,
    roles: idp.jit.roles,
    status: 'active',
    trusted_idp: idp.id,
    mfa_devices: [],
    custom_attributes: {},
  };
  const rows = [...defaultRows(idp.jit.attributes, attributes), ...idp.jit.attributes];
  const user = applyRows(context, answer, blank, rows);
  recordProvisioned(context, user.id, linkKey(answer));
  context.step.notes.push({ kind: 'provisioned', user: { ...user } });
  return user;
}

/** Saves only after every check, so that a failure changes nothing. */
function applyRows(context: TenantContext, answer: UpstreamAnswer, before: Draft, rows: JitRow[]): User {
  const draft = rows.reduce((user, row) => applyRow(context, answer, user, row), before);
  const user = completeUser(draft, context.tenant.key);
  checkEmail(answer, user);
  checkIdentifiersAreFree(context, answer, user);
  directory.users.save(context, user);
  links.put(context, linkKey(answer), user.id);
  return user;
}

function applyRow(context: TenantContext, answer: UpstreamAnswer, user: Draft, row: JitRow): Draft {
  const values = valuesOf(row, answer.attributes);
  const [first] = values;
  if (first === undefined) {
    if (row.required) throw requiredIsMissing(answer, row);
    return user;
  }
  if (row.field === 'roles') {
    const known = values.filter((value) => directory.roles.find(context, value));
    return { ...user, roles: [...new Set([...(answer.idp.jit?.roles ?? []), ...known])] };
  }
  if (!row.field.startsWith(CUSTOM_FIELD_PREFIX)) return { ...user, [row.field]: first };
  const custom = { [row.field.slice(CUSTOM_FIELD_PREFIX.length)]: values.length > 1 ? values : first };
  return { ...user, custom_attributes: { ...user.custom_attributes, ...custom } };
}

function requiredIsMissing({ idp, attributes }: UpstreamAnswer, row: JitRow): Refusal {
  return failure(
    'jit-missing-field',
    `The field ${row.field} is required, and ${idp.name} sent no value for ${quote(row.value)}. It sent: ${quoteAll(attributes.keys())}.`,
    `Have ${idp.name} send it, or change the row in jit.attributes. Names are case-sensitive.`,
  );
}

function checkEmail({ idp }: UpstreamAnswer, user: User): void {
  if (email.safeParse(user.email).success) return;
  throw failure(
    'jit-invalid-email',
    `What ${idp.name} sent makes the email ${quote(user.email)}, which is not an email address.`,
    'Map an attribute that holds one to the field email, in jit.attributes.',
  );
}

function checkIdentifiersAreFree(
  context: TenantContext,
  { idp, identifier }: UpstreamAnswer,
  user: User,
): void {
  for (const wanted of identifiersOf(user)) {
    const owner = directory.users.find(context, wanted);
    if (!owner || owner.id === user.id) continue;
    throw failure(
      'jit-identifier-taken',
      `The account of ${quote(identifier)} would be known as ${quote(wanted)}, which is taken by user ${owner.id} of ${context.tenant.name}.`,
      `Map another value in jit.attributes. If they are one person, have ${idp.name} identify them as ${quote(owner.email)}.`,
    );
  }
}

function failure(reason: string, cause: string, fix: string): Refusal {
  return new Refusal({ reason, status: 403, title: 'Just-in-time provisioning failed', cause, fix });
}
