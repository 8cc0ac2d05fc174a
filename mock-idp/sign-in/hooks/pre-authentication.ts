import type { User } from '../../config/schema.ts';
import { directory } from '../../core/directory/directory.ts';
import { policyById, policyOf } from '../../core/directory/policies.ts';
import type { TenantContext } from '../../core/http/context.ts';
import { messageOf, quoteAll, Refusal } from '../../formats/refusal.ts';
import { failedSignIn } from '../sign-in-events.ts';
import type { HookOutcome } from './engine/types.ts';
import { type Attempt, gatherFacts } from './facts.ts';
import { type Facts, hookContext } from './hook-context.ts';
import { jobFor } from './job.ts';
import { addLog, type Hook, hookOf } from './store.ts';
import { readVerdict, type Verdict } from './verdict.ts';

/** Runs the tenant's hook. Gives the id of the policy that it chose for this sign-in, and throws if it denies. */
export async function runPreAuthentication(
  context: TenantContext,
  attempt: Attempt,
): Promise<number | undefined> {
  const hook = hookOf(context);
  const user = directory.users.find(context, attempt.identifier);
  if (!hook || hook.disabled || !meetsConditions(context, hook, user)) return undefined;

  const facts = gatherFacts(context, attempt, user);
  const argument = hookContext(facts, hook.context_version, hook.options);
  const { outcome, logs } = await runWithRetries(context, hook, argument);
  const verdict = verdictOf(context, outcome, user);
  if (!verdict.allowed) logs.push({ level: verdict.malformed ? 'ERROR' : 'INFO', text: verdict.reason });
  keepLogs(context, facts, logs);
  context.step.notes.push({
    kind: 'hook',
    context: argument,
    result: outcome.ok ? outcome.value : undefined,
    logs: logs.map(({ level, text }) => `${level} ${text}`),
    allowed: verdict.allowed,
    policy: verdict.allowed
      ? (policyById(context.tenant, verdict.policyId) ?? policyOf(context.tenant, user)).name
      : undefined,
  });
  if (verdict.allowed) return verdict.policyId;
  const refusal = new Refusal({
    reason: verdict.malformed ? 'hook-failed' : 'hook-denied',
    status: 403,
    title: 'Access denied',
    cause: `The pre-authentication hook denied this sign-in. ${verdict.reason}`,
    fix: verdict.malformed ? 'Mend the hook. "launchpath hook FILE" runs it on its own.' : undefined,
  });
  throw failedSignIn(context, user ?? attempt.identifier, refusal);
}

function meetsConditions(context: TenantContext, { conditions }: Hook, user: User | undefined): boolean {
  const roleIds = directory.roles
    .list(context)
    .filter(({ name }) => user?.roles.includes(name))
    .map(({ id }) => String(id));
  return conditions.every(({ operator, value }) => roleIds.includes(value) === (operator === '~'));
}

async function runWithRetries(
  context: TenantContext,
  hook: Hook,
  argument: unknown,
): Promise<{ outcome: HookOutcome; logs: HookOutcome['logs'] }> {
  const logs: HookOutcome['logs'] = [];
  for (let retriesLeft = hook.retries; ; retriesLeft -= 1) {
    const outcome = await jobFor(context, hook, argument).then(
      context.runtime.runHook,
      (error): HookOutcome => ({ ok: false, reason: messageOf(error), logs: [] }),
    );
    logs.push(...outcome.logs);
    if (outcome.ok || retriesLeft === 0) return { outcome, logs };
    logs.push({ level: 'ERROR', text: `${outcome.reason} Trying again.` });
  }
}

function verdictOf({ tenant }: TenantContext, outcome: HookOutcome, user: User | undefined): Verdict {
  if (!outcome.ok) return { allowed: false, reason: outcome.reason, malformed: true };
  const verdict = readVerdict(outcome.value);
  const id = verdict.allowed ? verdict.policyId : undefined;
  if (id === undefined || policyById(tenant, id)) return verdict;
  if (id === policyOf(tenant, user).id) return { allowed: true };
  const known = quoteAll(tenant.policies.map((policy) => policy.id));
  return {
    allowed: false,
    reason: `It chose policy ${id}, and the policies of ${tenant.name} are: ${known}.`,
    malformed: true,
  };
}

function keepLogs(
  context: TenantContext,
  { request_id, correlation_id }: Facts,
  logs: HookOutcome['logs'],
): void {
  const created_at = new Date(context.now).toISOString();
  const events = logs.map(({ level, text }) => `${created_at}\t${request_id}\t${level}\t${text}`);
  addLog(context, { request_id, correlation_id, created_at, events });
}
