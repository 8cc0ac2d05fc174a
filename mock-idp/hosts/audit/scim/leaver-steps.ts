// The steps in which a user goes away, and comes back.
import { quote } from '../../../formats/refusal.ts';
import type { ScimApp } from './choose-app.ts';
import {
  accountIn,
  changeUser,
  flushTask,
  type Judgement,
  knownIds,
  type LifeCycle,
  lookUp,
  pass,
  read,
  requireActive,
  requireDone,
  requireNoNewAccount,
  type ScimStep,
  StepFailure,
  warn,
} from './life-cycle.ts';

const REMOVAL = {
  expected:
    'After a DELETE, neither its id nor a look-up gives the account. After a PUT, it has "active": false.',
  spec: 'RFC 7644 §3.6 and §3.5.1. OneLogin sends the DELETE or the PUT, as on_delete says',
};

const noSuspension = ({ scim }: ScimApp): string | false =>
  scim.on_suspend === 'nothing' && 'The app has on_suspend: nothing.';
const noRemoval = ({ scim }: ScimApp): string | false =>
  scim.on_delete === 'nothing' && 'The app has on_delete: nothing.';

/** Undoes the suspension or the loss of the role, if there is one to undo. */
export async function restoreAccess(cycle: LifeCycle): Promise<void> {
  const { restoringChange, accountId: former } = cycle;
  if (!restoringChange) return;
  cycle.restoringChange = undefined;
  const task = await changeUser(cycle, restoringChange);
  const id = (await knownIds(cycle)).account ?? former;
  // An account that was deleted comes back under a new id. A suspended one has to keep its own.
  const wasDeleted = restoringChange.roles !== undefined && cycle.app.scim.on_delete === 'delete';
  if (wasDeleted || task.status === 'done') {
    cycle.accountId = id;
    cycle.seen.add(id);
  }
  requireDone(task);
  if (wasDeleted || id === former) return;
  throw new StepFailure(
    `The look-up missed the inactive account ${quote(former)}, so a duplicate was made: ${quote(id)}.`,
  );
}

async function judgeInactive(cycle: LifeCycle): Promise<Judgement> {
  await requireActive(cycle, false);
  return pass('The account is inactive.');
}

async function judgeRemoval(cycle: LifeCycle): Promise<Judgement> {
  if (cycle.app.scim.on_delete === 'suspend') return judgeInactive(cycle);
  const answer = await read(cycle, 'Users', { id: cycle.accountId });
  const kept = [404, 410].includes(answer.status) ? undefined : accountIn(cycle, answer);
  if (kept?.isActive)
    throw new StepFailure(`The server accepted the DELETE, but the account is still active. ${kept.message}`);
  const listed = (await lookUp(cycle)).find(({ id }) => id === cycle.accountId);
  if (!kept && listed && listed.active !== false)
    throw new StepFailure(
      `The server accepted the DELETE, but a look-up still gives the account ${quote(listed.id)}.`,
    );
  if (kept ?? listed)
    return warn('The account is inactive, so the user is locked out. But the server still shows it.');
  return pass('The account is gone.');
}

async function judgeReturn(cycle: LifeCycle): Promise<Judgement> {
  await restoreAccess(cycle);
  await requireActive(cycle, true);
  await requireNoNewAccount(cycle);
  return pass('The user has an active account again.');
}

export const suspendUser: ScimStep = {
  name: 'suspend-user',
  sent: 'The user is suspended.',
  expected: 'The account can still be read, and has "active": false.',
  spec: 'RFC 7644 §3.5.1. OneLogin suspends by a PUT of the whole user',
  whyNot: noSuspension,
  async run(cycle) {
    cycle.restoringChange = { status: 'active' };
    requireDone(await changeUser(cycle, { status: 'suspended' }));
    return judgeInactive(cycle);
  },
};

export const reactivateUser: ScimStep = {
  name: 'reactivate-user',
  needs: suspendUser.name,
  sent: 'The suspension ends.',
  expected: 'The same account is active again.',
  spec: 'RFC 7644 §3.5.1',
  whyNot: noSuspension,
  run: judgeReturn,
};

export const loseAccess: ScimStep = {
  name: 'lose-access',
  sent: 'The user loses the role that gives the app.',
  ...REMOVAL,
  whyNot: noRemoval,
  async run(cycle) {
    cycle.restoringChange = { roles: [cycle.role] };
    requireDone(await changeUser(cycle, { roles: [] }));
    return judgeRemoval(cycle);
  },
};

export const regainAccess: ScimStep = {
  name: 'regain-access',
  needs: loseAccess.name,
  sent: 'The user gets the role back.',
  expected:
    'The look-up finds an inactive account, and the name of a deleted one is free. The user ends with one active account.',
  spec: 'RFC 7644 §3.4.2.2 and §3.6. OneLogin looks the user up, and sends a POST if it finds nobody',
  whyNot: noRemoval,
  run: judgeReturn,
};

export const deleteUser: ScimStep = {
  name: 'delete-user',
  sent: 'The user is deleted.',
  ...REMOVAL,
  whyNot: noRemoval,
  async run(cycle) {
    await cycle.sandbox.deleteUser(cycle.user.id, { tenant: cycle.app.tenant });
    requireDone(await flushTask(cycle));
    return judgeRemoval(cycle);
  },
};
