// What the steps of a SCIM audit work with: a change goes through the mock's client, and a read goes to the server.
import { listResponse, type Listed } from '../../../api/scim/resources.ts';
import { isMapping, type Mapping } from '../../../config/tree.ts';
import type { UserInput } from '../../../config/schema.ts';
import type { Control } from '../../../control/client.ts';
import {
  isOk,
  isThrowaway,
  type Kind,
  type KnownIds,
  type ScimAnswer,
  type Throwaway,
} from '../../../control/scim-audit/answers.ts';
import type { ProvisioningTask } from '../../../control/types.ts';
import { quote, quoteAll } from '../../../formats/refusal.ts';
import { CannotAudit } from '../cannot-audit.ts';
import type { AuditCase } from '../result.ts';
import type { ScimApp } from './choose-app.ts';

/** Makes one of the control calls under /scim-audit. */
export type AuditCall = <T>(
  method: string,
  path: string,
  input?: Record<string, string | number>,
) => Promise<T>;

export interface LifeCycle extends Throwaway {
  sandbox: Control;
  call: AuditCall;
  /** The app as the config has it. */
  app: ScimApp;
  /** The id of the account that the steps work on. */
  accountId: string;
  /** The ids of all the accounts that the throwaway user was seen to have. */
  seen: Set<string>;
  /** The change that gives the user their access back, while they have none. */
  restoringChange?: UserInput;
  /** The task that was to create the group and add its member. */
  groupTask?: ProvisioningTask;
}

export type Judgement = Pick<AuditCase, 'verdict' | 'detail'>;

export interface ScimStep extends Pick<AuditCase, 'sent' | 'expected' | 'spec'> {
  name: string;
  /** Set if nothing more may be written once this step has failed. */
  isGate?: boolean;
  /** An earlier step whose result this one builds on. */
  needs?: string;
  /** Set if the step judges calls that the step before it caused. */
  sharesCalls?: boolean;
  /** Says why the app's settings leave the step out, if they do. */
  whyNot?(app: ScimApp): string | false;
  /** Throws a `StepFailure` for the verdict `fail`. */
  run(cycle: LifeCycle): Promise<Judgement>;
}

export class StepFailure extends Error {}

export const pass = (detail: string): Judgement => ({ verdict: 'pass', detail });
export const warn = (detail: string): Judgement => ({ verdict: 'warn', detail });

/** Waits for the one task that the last change caused. */
export async function flushTask({ sandbox }: LifeCycle): Promise<ProvisioningTask> {
  const [task, ...others] = (await sandbox.flushProvisioning()).tasks;
  if (task && others.length === 0) return task;
  throw new CannotAudit(
    'The mock did not run the one task that the audit asked for. Was its config reloaded?',
  );
}

export function requireDone({ status, detail }: ProvisioningTask): void {
  if (status !== 'done') throw new StepFailure(detail);
}

export async function changeUser(cycle: LifeCycle, changes: UserInput): Promise<ProvisioningTask> {
  await cycle.sandbox.updateUser(cycle.user.id, changes, { tenant: cycle.app.tenant });
  return flushTask(cycle);
}

export function knownIds({ call }: LifeCycle): Promise<KnownIds> {
  return call('GET', '/ids');
}

export function read(
  { call }: LifeCycle,
  kind: Kind,
  which: { id: string } | { name: string },
): Promise<ScimAnswer> {
  return call('GET', '/read', { kind, ...which });
}

/** Like OneLogin, this takes a 404 for an empty list. */
export function accountsIn(answer: ScimAnswer): Listed[] {
  if (answer.status === 404) return [];
  if (!isOk(answer)) throw new StepFailure(answer.message);
  const list = listResponse.safeParse(answer.body).data;
  if (list) return list.resources;
  throw new StepFailure(`The answer is not a list of users that have ids. ${answer.message}`);
}

export function wrongAccounts(name: string, found: Listed[]): StepFailure {
  const names = quoteAll(found.slice(0, 3).map(({ userName }) => userName));
  return new StepFailure(
    `The look-up of ${quote(name)} gave other accounts: ${names}${found.length > 3 ? ' and more' : ''}. OneLogin would write over the account that it finds.`,
  );
}

/** The throwaway user's accounts, by the client's filter. It fails if the answer has anyone else. */
export async function lookUp(cycle: LifeCycle): Promise<Listed[]> {
  const found = accountsIn(await read(cycle, 'Users', { name: cycle.userName }));
  const strangers = found.filter((each) => !isThrowaway(cycle.tag, 'Users', each));
  if (strangers.length > 0) throw wrongAccounts(cycle.userName, strangers);
  return found;
}

export async function requireNoNewAccount(cycle: LifeCycle): Promise<void> {
  const added = (await lookUp(cycle)).map(({ id }) => id).filter((id) => !cycle.seen.has(id));
  for (const id of added) cycle.seen.add(id);
  if (added.length > 0)
    throw new StepFailure(
      `The server made a duplicate: ${quote(cycle.userName)} has the account ${quote(cycle.accountId)}, and now also ${quoteAll(added)}.`,
    );
}

export interface ReadAccount {
  account: Mapping;
  /** An account counts as active unless it says otherwise. */
  isActive: boolean;
  message: string;
}

export function accountIn({ tag }: LifeCycle, answer: ScimAnswer): ReadAccount {
  const { body, message } = answer;
  if (!isOk(answer)) throw new StepFailure(`The account could not be read back. ${message}`);
  if (!isMapping(body) || !isThrowaway(tag, 'Users', body))
    throw new StepFailure(`The account's id does not give the throwaway user. ${message}`);
  return { account: body, isActive: !/^(false|0)$/i.test(String(body.active)), message };
}

export async function readAccount(cycle: LifeCycle): Promise<ReadAccount> {
  return accountIn(cycle, await read(cycle, 'Users', { id: cycle.accountId }));
}

export async function requireActive(cycle: LifeCycle, wanted: boolean): Promise<void> {
  const { isActive, message } = await readAccount(cycle);
  if (isActive !== wanted)
    throw new StepFailure(
      `The server accepted the call, but the account ${wanted ? 'is inactive' : 'does not have "active": false'}. ${message}`,
    );
}
